"""The parts of an expert's pages."""
