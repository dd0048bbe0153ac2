"""Each file format, turned into a Table."""
