"""What the statistics work on: a price series, its filters, its moves and its ticks."""
