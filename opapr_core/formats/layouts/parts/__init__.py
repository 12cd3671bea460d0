"""What a file holds: each sheet as it shows, its blocks of cells, and the tables and questions among those."""
