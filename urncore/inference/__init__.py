"""Ticks to posteriors, checks and forecasts."""
