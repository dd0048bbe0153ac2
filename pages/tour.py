"""Leads to the first stop of the tour. The router moves the browser there, so this shows only for a moment."""

import streamlit as st

from urncore.ui import router

router.guard()

st.title("The tour", anchor=False)
