"""MOVED to weights/proof.py."""

from opapr_core.report.weights.proof import *  # noqa: F403
