"""The process itself: distribution, moments, correlations and simulation."""
