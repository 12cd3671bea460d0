"""The database. All access goes through a `Desk` (the analyst), a `Seat` (one expert) or a `Door` (the open link)."""
