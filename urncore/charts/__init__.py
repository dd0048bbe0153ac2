"""Results as Plotly figures, built as plain dictionaries because the live charts need hundreds at once."""
