"""Who predicts best? The contest in prices, and the contest in ticks."""
