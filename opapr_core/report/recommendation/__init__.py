"""Sentences and tables of the recommendation: what to choose, how sure that is, and why."""
