"""The parts of the `urncore` command. `cli.py` starts it."""
