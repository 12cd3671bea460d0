"""What to ask an expert next, and when to stop."""
