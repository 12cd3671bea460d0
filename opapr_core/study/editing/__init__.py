"""Changes to a study. Each returns a new study, and loses nothing that an expert gave."""
