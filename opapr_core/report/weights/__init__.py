"""Sentences and tables of the paper's weights: stage two, its certificate, and the tests of its robustness."""
