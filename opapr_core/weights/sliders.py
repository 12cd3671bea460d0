"""The settings that size a rank set, each with its name, its range, and what it does."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from opapr_core.study import Model

Span = tuple[float, float, float]
"""The least value, the greatest, and the step."""


def one_number(value: float | Mapping[str, float]) -> float:
    """Return a setting as one number: the mean, if it has one per attribute."""
    return float(np.mean(list(value.values())) if isinstance(value, Mapping) else value)


@dataclass(frozen=True)
class Slider:
    """`key` is the model's. `most` is where the setting itself ends, if it does."""

    key: str
    symbol: str
    help: str
    exact: Span
    published: Span
    most: float | None = None

    @property
    def label(self) -> str:
        return f"{self.symbol} ({self.key})"

    def setting(self, model: Model) -> float | Mapping[str, float]:
        """Return one number, or one per attribute."""
        setting: float | Mapping[str, float] | None = getattr(model, self.key)
        return model.effective_delta if setting is None else setting  # only δ may be left to the form's default

    def value(self, model: Model) -> float:
        return one_number(self.setting(model))

    def span(self, model: Model) -> Span:
        """Return the range that suits the model's form, widened to hold the present value."""
        low, high, step = getattr(self, model.form)
        return min(float(low), self.value(model)), max(float(high), self.value(model)), step

    def in_words(self, model: Model) -> str:
        return f"{self.symbol} = {setting_in_words(self.setting(model))}"


def setting_in_words(setting: float | Mapping[str, float]) -> str:
    return "per attribute" if isinstance(setting, Mapping) else f"{setting:g}"
