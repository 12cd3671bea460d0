"""What is wrong with a file, gathered so that each cause is said once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from opapr_core.formats.readers.sheets import Unreadable, as_text
from opapr_core.study import StudyError, limits
from opapr_core.words.phrases import listed

_MOST = 200
_TOLD_APART = 2
"""Up to this many cells with one cause are slips, and each gets a message of its own."""
_WRONG_LAYOUT = 10


def in_full(name: str) -> str:
    """Return a name in quotation marks that is never cut short, since the user may have to type it after a flag."""
    return '"' + "".join(" " if letter < " " or "\x7f" <= letter <= "\x9f" else letter for letter in name) + '"'


@dataclass
class Problems:
    """Collects messages, each with its cell's address if it has a cause that others may share."""

    by_cause: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    count: int = 0

    def add(self, message: str, cause: str = "", address: str = "") -> None:
        """Add a problem. Raises `StudyError` once there are so many that the file has little else."""
        self.by_cause.setdefault(cause or message, []).append((message, address if cause else ""))
        self.count += 1
        if self.count >= _MOST:
            raise StudyError(self)

    def __bool__(self) -> bool:
        return bool(self.count)

    def __iter__(self) -> Iterator[str]:
        causes = list(self.by_cause.values())
        widespread = [own for own in causes if len(own) >= _WRONG_LAYOUT and own[0][1]]
        for own in widespread[:1] or causes:
            if len(own) <= _TOLD_APART or not own[0][1]:
                yield from (message for message, _ in own)
                continue
            others = listed([address for _, address in own[1:]], most=8)
            hint = " With so many, this may not be the table that you mean, or it has another layout."
            yield f"{own[0][0]} The same goes for {others}.{hint if widespread else ''}"

    def name(self, value: object, place: Callable[[], str]) -> str:
        """Return the name in a cell. `place` is called only if something is wrong with it."""
        name = as_text(value)
        if isinstance(value, Unreadable):
            self.add(f"{place()} holds {value.what}, where a name should be.")
        if "\n" in name or "\r" in name:  # it wraps inside its cell, or else a stray quotation mark has joined rows
            if sum(map(name.count, ",;\t")) > 4:
                self.add(f"{place()} seems to hold several rows. Look there for a stray quotation mark.")
            name = " ".join(name.split())
        if len(name) > limits.NAME:
            self.add(f"{place()}: the name has {len(name):,} characters; the limit is {limits.NAME}.")
        return name
