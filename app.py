"""The web app's entry point: `streamlit run app.py`, or just `opapr`."""

from opapr_core.ui import router

router.route()
