"""The layouts that files come in, one module each, and the choice among them."""

from opapr_core.formats.layouts.choosing import recognise

__all__ = ["recognise"]
