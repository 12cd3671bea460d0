"""One of the analyst's pages, run without a browser."""

import json
import re
from html import unescape

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from benchmarks.harness import ROOT


class Screen:
    def __init__(self, analyst, study, page):
        self.analyst, self.id = analyst, analyst.create(study)
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).run()
        self.open(page)

    def open(self, page):
        self.page = page
        self.app.switch_page(f"pages/{page}.py")
        self.app.query_params["study"] = self.id
        self.app.run()
        return self

    @property
    def blocks(self):
        """The page's own pieces of HTML. An error that the page caught fails the test."""
        assert not self.app.exception
        blocks = [e.proto.body for e in self.app.get("html") if e.proto.body.startswith('<div class="opa')]
        assert "opa-error" not in "".join(blocks) or self.stored.doubts, blocks
        return blocks + [chart["table"] for chart in self._charts_sent]

    @property
    def text(self):
        """What a reader sees, controls and links included."""
        kinds = "button", "radio", "checkbox", "toggle", "selectbox", "number_input", "slider"
        labels = [f"{widget.label} {widget.help}" for kind in kinds for widget in getattr(self.app, kind)]
        links = [link.proto.label for link in self.app.get("page_link") if link.proto.label.count(" ") > 1]
        words = unescape(re.sub(r"<[^>]*>", " ", " ".join(self.blocks)))
        return " ".join(" ".join([words, *labels, *links]).split())

    @property
    def charts(self):
        """Each figure, by the name that its image would be saved under. Plotly must accept every key of it."""
        figures = {one["download"]: {"data": one["traces"], "layout": one["layout"]} for one in self._charts_sent}
        for figure in figures.values():
            go.Figure(figure)
        return figures

    @property
    def _charts_sent(self):
        components = [element.proto for element in self.app.get("bidi_component")]
        return [json.loads(one.json) for one in components if one.component_name == "opapr_live_chart"]

    def bars(self, key):
        """A bar chart's names and lengths, from the top down."""
        figure = self.charts[key]
        return dict(zip(figure["layout"]["yaxis"]["ticktext"], figure["data"][0]["x"], strict=True))

    @property
    def stored(self):
        return self.analyst.open(self.id).study

    def tabs(self):
        """Opens each in turn."""
        for n, label in enumerate([tab.label for tab in self.app.tabs]):
            if n:
                self.set(**{f"{self.page} tab": label})
            yield label

    def set(self, **state):
        for key, value in state.items():
            self.app.session_state[key] = value
        self.app.run()
        return self

    def press(self, label):
        next(button for button in self.app.button if button.label.startswith(label)).click().run()
