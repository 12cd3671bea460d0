"""Importing a file, with a preview before anything is saved."""
