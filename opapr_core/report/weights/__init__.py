"""The sections of the worst-case weights: stage two, its certificate, and the tests of its robustness."""
