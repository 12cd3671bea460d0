"""The parts of the Recommendation page."""
