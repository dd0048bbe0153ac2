"""The `urncore` command. `main.py` starts it."""
