"""MOVED to figures.py."""

from opapr_core.ui.kit.figures import show as show
