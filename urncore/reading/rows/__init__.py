"""From the cells of the chosen columns to one instrument's prices in order. `stages.py` lists the steps."""
