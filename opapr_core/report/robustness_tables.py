"""MOVED to weights/robustness.py."""

from opapr_core.report.weights.robustness import *  # noqa: F403
