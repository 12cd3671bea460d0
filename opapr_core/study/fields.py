"""Building blocks of the study's values: a read-only mapping, and the field types that pydantic checks."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from typing import Annotated, Any, ClassVar, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field

from opapr_core.cache import cached_property
from opapr_core.study import limits

K = TypeVar("K")
V = TypeVar("V")
D = TypeVar("D", bound=np.generic)
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class FrozenDict(dict[K, V]):
    """A dict that cannot change, and so can be hashed and used as a cache key."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A study cannot be changed in place; its with_... methods return a new one.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    @cached_property
    def _hash(self) -> int:
        return hash(frozenset(self.items()))

    def __hash__(self) -> int:  # type: ignore[override]
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def with_entry(mapping: Mapping[K, V], key: K, value: V) -> FrozenDict[K, V]:
    """Return the mapping with one entry set, or removed if the value is empty."""
    return FrozenDict({k: v for k, v in {**mapping, key: value}.items() if k != key or v})


def read_only(array: NDArray[D]) -> NDArray[D]:
    """Lock an array that a cache hands to many callers."""
    array.flags.writeable = False
    return array


class Value:
    """Base of the study's dataclasses: when one is parsed, an unknown key is an error."""

    __pydantic_config__: ClassVar[ConfigDict] = ConfigDict(extra="forbid")


def _whole(value: Any) -> Any:
    """Let 3.0 and NumPy's integers count as whole numbers, while True and "3" stay errors."""
    exact = isinstance(value, np.integer) or (isinstance(value, float) and value.is_integer())
    return int(value) if exact else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Count = Annotated[int, Field(strict=True, ge=0, lt=10**40), BeforeValidator(_whole)]
Rank = Annotated[Number, Field(gt=0)]
Size = Annotated[Number, Field(ge=0, le=limits.SETTING)]
Text = Annotated[str, Field(strict=True)]
Flag = Annotated[bool, Field(strict=True)]
ByName = Annotated[Mapping[Text, V], AfterValidator(FrozenDict)]


def written_fields(value: Any, *, defaults: bool = False) -> Iterator[tuple[str, Any]]:
    """Yield each key of a dataclass that a file holds, with its value. Only with `defaults` is a default held."""
    for field in fields(value):
        entry = getattr(value, field.name)
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if entry is not None and (defaults or field.metadata.get("always") or entry != default):
            yield field.name, entry


def to_plain(value: Any, *, defaults: bool = False) -> Any:
    """Return a value as JSON data, with its `written_fields`."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else float(value)
    if isinstance(value, Mapping):
        return {key: to_plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list | np.ndarray):
        return [to_plain(entry) for entry in value]
    if is_dataclass(value):
        return {key: to_plain(entry) for key, entry in written_fields(value, defaults=defaults)}
    return value.item() if isinstance(value, np.generic) else value
