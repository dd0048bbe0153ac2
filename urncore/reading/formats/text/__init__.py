"""Delimited text, and any text that is read a line at a time."""
