"""Set a true κ, add what real markets add, and watch which estimates survive."""

import streamlit as st

from urncore.pipeline.experiment import file_name, file_of
from urncore.ui import address, router
from urncore.ui.downloading import download
from urncore.ui.live import preload_plotly
from urncore.ui.parts import simulation

router.guard()
preload_plotly()
recipe = address.current().recipe

with st.container(horizontal=True, vertical_alignment="center", gap="small", key="intro"):
    st.title("Simulate", anchor=False, width="content")
    st.badge("Simulated data", color="violet", icon=":material/science:")
    st.markdown("Set a true κ, add what real markets add, and see which estimate survives.", width="stretch")
    download("Prices (CSV)", lambda: file_of(recipe).data[:], file_name(recipe))
    if st.button("Open in Fit", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        simulation.open_in_fit(recipe)
simulation.show_notices()
simulation.show_live()
