"""Sets aside what the record added to the prices, once and before any statistic. `steps.py` has the order."""
