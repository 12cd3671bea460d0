"""The controls of ui/kit/inputs.py, on a page that runs without a browser."""

import json


def _panels(app):
    sent = [one.proto for one in app.get("bidi_component") if one.proto.component_name == "opapr_inputs"]
    return [data for one in sent if "controls" in (data := json.loads(one.json or "{}"))]


def controls_on(app, *kinds):
    """The controls that are shown, as dictionaries: all of them, or those of these kinds."""
    shown = [control for panel in _panels(app) for control in panel["controls"]]
    return [control for control in shown if not kinds or control["kind"] in kinds]


def labels_on(app, *kinds):
    return [control["label"] for control in controls_on(app, *kinds)]


def tune(app, *given):
    """Give the inputs, each a control's key and a value, all before the next run."""
    panel = _panels(app)[0]
    numbered = enumerate(given, panel["received"] + 1)
    app.session_state["inputs"] = {"log": [[number, panel["subject"], *one] for number, one in numbered]}
    return app.run()
