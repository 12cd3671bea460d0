"""One palette for the screen and the PDF, after Okabe and Ito's colours for colour-blind readers."""

BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, GREY = SERIES = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#C9B800",
    "#8C8C8C",
)
LINE = "#1F83BE"
"""BLUE, lightened enough to show on the dark theme too."""
RANGE = "#737373"
"""For the line that marks a range. It shows on a bar, and on either theme."""
BAND = "rgba(86,180,233,0.4)"
GRID = "rgba(136,136,136,0.25)"
NAMED = len(SERIES) - 1
"""How many things in a chart get a colour of their own. The rest are grey."""
STATUS = {"clear": GREEN, "close": GREEN, "open": ORANGE, "split": ORANGE, "provisional": ORANGE, "weights": BLUE}


def colour(position: int) -> str:
    return SERIES[min(position, NAMED)]
