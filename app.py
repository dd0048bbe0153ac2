"""The dashboard's entry point: `streamlit run app.py`, or `urncore`."""

from urncore.ui import router

router.run()
