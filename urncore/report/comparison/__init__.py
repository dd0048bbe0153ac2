"""A comparison as a ranked table and its sentences, for the page, the terminal and the report."""
