"""The checks that a study's data must pass. Every problem is reported at once, in the user's own names."""
