"""The `opapr` command."""

from opapr_core.cli.commands import main

__all__ = ["main"]
