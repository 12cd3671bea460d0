"""Controls on which the user's last input wins, however far behind the server is.

A value that the server writes into a Streamlit widget may reach a browser that has moved on, and then comes back as if
the user had chosen it. So nothing here is written into a widget:

- A widget that shows a stored value takes its key from `widget_key`.
- Controls that change each other, such as a slider, its box and a preset, are drawn by `show`. The browser numbers each
  input and keeps showing it until the server has `received` it, and the server applies them in that order.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import streamlit as st

from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.session import remembered, tab


def widget_key(name: str, stored: object) -> str:
    """Return the key for a widget that starts at a stored value, and stores each change in its callback.

    The key stays while the user changes the value, so that no quick second change is lost. It changes, and the widget
    starts afresh, when the value was changed from elsewhere or the user's was refused.
    """
    starts = remembered("widget starts", dict[str, int])
    if st.session_state.get(f"{name} {starts.setdefault(name, 0)}", stored) != stored:
        starts[name] += 1
    return f"{name} {starts[name]}"


@dataclass(frozen=True)
class Control:
    """One row of `show`. Its texts are plain text, and may hold users' names.

    Attributes:
        kind: What is drawn. A "note" is its `note` alone, and a "fold" is a switch that looks like a heading.
        key: Names the control in each `Input`.
        value: What it shows. A "button" gives this as its input.
        options: The label of each value of a "select", "radios" or "segments".
        span: The least value, the greatest and the step of a "slider" or "number".
    """

    kind: Literal["slider", "number", "select", "radios", "segments", "switch", "fold", "button", "note"]
    key: str
    label: str = ""
    value: float | str | bool | None = None
    note: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    span: tuple[float, float, float] | None = None


class Input(NamedTuple):
    """A value that the user gave to a control. `subject` is the one that was passed to `show`."""

    subject: str
    key: str
    value: Any


def received() -> Iterator[Input]:
    """Yield each new input once, the oldest first. The router calls this, so none is lost with a change of page."""
    this_tab = tab()
    sent = component("inputs")(key="inputs", data={}, on_log_change=lambda: None).get("log")
    for number, *given in sent or ():
        if number > this_tab.last_input:
            yield Input(*given)
            this_tab.last_input = number


def show(subject: str, controls: Iterable[Control], key: str) -> None:
    """Draw the controls, with the values that follow from all inputs `received` so far."""
    data = {"subject": subject, "controls": list(map(vars, controls)), "received": tab().last_input}
    component("inputs")(key=f"{key} {subject}", data=data)
