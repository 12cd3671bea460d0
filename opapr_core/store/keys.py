"""Keys for attributes and alternatives that survive renaming. They tell a renamed entry from a replaced one.

An entry's key is the name that it had when the study was stored, or a random one if it was added later.
"""

import json
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from opapr_core.study import Study
from opapr_core.study.editing.outline import Entry, Outline


@dataclass(frozen=True)
class Keys:
    """Name → key."""

    attributes: Mapping[str, str] = field(default_factory=dict)
    alternatives: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def read(cls, text: str, study: Study) -> Self:
        stored = json.loads(text)
        return cls(
            {name: stored.get("attributes", {}).get(name, name) for name in study.attribute_names},
            {name: stored.get("alternatives", {}).get(name, name) for name in study.alternative_names},
        )

    def text_after(self, outline: Outline) -> str:
        """What to store once the outline is applied."""

        def carried(keys: Mapping[str, str], entries: Sequence[Entry]) -> dict[str, str]:
            return {entry.name: secrets.token_hex(8) if entry.was is None else keys[entry.was] for entry in entries}

        return json.dumps(
            {
                "attributes": carried(self.attributes, outline.attributes),
                "alternatives": carried(self.alternatives, outline.alternatives),
            }
        )
