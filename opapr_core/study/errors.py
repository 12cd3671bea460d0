"""The errors that a user can cause or meet. Their messages are written for that user."""

from collections.abc import Iterable

SHOWN = 50


class OpaprError(Exception):
    """Base of every error whose message is meant for the user."""


class StudyError(OpaprError, ValueError):
    """Bad input. `problems` holds every problem found, in the user's own names."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = (problems,) if isinstance(problems, str) else tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    @property
    def lines(self) -> list[str]:
        """The problems, cut to a length that someone will read."""
        hidden = len(self.problems) - SHOWN
        return [*self.problems[:SHOWN], *([f"... and {hidden:,} more."] if hidden > 0 else [])]

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        return "\n".join([f"{len(self.problems):,} problems:", *(f"- {line}" for line in self.lines)])


class NotApplicableError(OpaprError):
    """The request has no answer under these settings; the message says why, and what to change."""


class SolverError(OpaprError):
    """A solver stopped without an answer that can be trusted."""


def raise_problems(problems: Iterable[str]) -> None:
    """Raise all the problems together, if there are any."""
    if found := list(problems):
        raise StudyError(found)
