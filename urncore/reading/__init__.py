"""From bytes to a table, to rows of one kind, to one price series."""
