"""The results of Forecast in words."""
