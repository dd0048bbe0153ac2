"""Results as things to take away: text, tables, CSV and the HTML report."""
