"""The four answers that every question has."""

from opapr_core.words.language import _

BUTTONS = "a", "b", "same", "skip"
"""In the order of their keys, and of a question's `CHOICES`."""


def answer_names() -> dict[str, str]:
    """Return what the answer of each of the `BUTTONS` is called."""
    # Translators: A and B name the two cards of a question.
    return dict(zip(BUTTONS, (_("A"), _("B"), _("About the same"), _("Skip")), strict=True))
