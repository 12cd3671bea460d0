"""Importing a file, with a preview before anything is saved."""

from opapr_core.ui.analyst.importing.preview import import_study
from opapr_core.ui.analyst.importing.rankings import import_rankings

__all__ = ["import_rankings", "import_study"]
