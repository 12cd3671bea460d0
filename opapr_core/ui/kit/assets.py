"""The style sheets and scripts in ui/assets."""

from functools import cache
from pathlib import Path
from urllib.parse import quote

FOLDER = Path(__file__).parents[1] / "assets"


@cache
def asset(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


@cache
def styles() -> str:
    """Join the sheets in assets/styles: the base, then one for each group of pages."""
    sheets = sorted(path.name for path in (FOLDER / "styles").glob("*.css") if path.name != "base.css")
    return "".join(asset(f"styles/{name}") for name in ("base.css", *sheets))


@cache
def image(name: str) -> str:
    """Return an SVG file as an address that needs no request."""
    return f"data:image/svg+xml,{quote(asset(name).strip())}"
