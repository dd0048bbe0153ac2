"""Leads to the first stop of the tour. The router moves the browser there."""

from urncore.ui import router

router.guard()
