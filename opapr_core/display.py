"""How a study and its results show themselves in a notebook.

They show sections of the report, which is a layer above them, so `report.notebook` registers its views here.
"""

from functools import singledispatch
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@singledispatch
def html_of(value: object) -> str:
    """Return the value's findings and tables as HTML."""
    raise NotImplementedError(f"No view is registered for {type(value).__name__}.")


@singledispatch
def figure_of(value: object) -> "Figure":
    """Return the value's main chart."""
    raise NotImplementedError(f"No chart is registered for {type(value).__name__}.")


class Displayed:
    """A value that a notebook shows as findings and tables. A subclass defines its own one-line `__repr__`."""

    def _repr_html_(self) -> str:
        return html_of(self)


class Plotted(Displayed):
    """A result that also has a chart."""

    def plot(self) -> "Figure":
        """Draw the main chart.

        Returns:
            A Plotly figure. A notebook shows it, and `.show()` opens it in a browser.
        """
        return figure_of(self)
