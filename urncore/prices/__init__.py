"""Bytes to table to price series to ticks."""
