"""The language of the sentences being made. It belongs to one visitor's thread, never to the process."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_language: ContextVar[str] = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


@contextmanager
def use_language(code: str) -> Iterator[None]:
    """Make sentences in this language until the block ends."""
    before = _language.set(code)
    try:
        yield
    finally:
        _language.reset(before)


def _catalogue() -> gettext.NullTranslations:
    return gettext.NullTranslations()


def _(message: str, /, **values: object) -> str:
    """A whole sentence in the current language, with its {placeholders} filled."""
    return _catalogue().gettext(message).format(**values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """As `_`, in the form that goes with `count`. It fills {count} too."""
    return _catalogue().ngettext(singular, plural, count).format(count=f"{count:,}", **values)
