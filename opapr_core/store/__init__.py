"""The database. All access goes through a `Desk` (the analyst) or a `Seat` (one expert)."""
