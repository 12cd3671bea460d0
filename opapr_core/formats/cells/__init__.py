"""What a cell's text means: a number, a rank, or a word that files use."""
