"""The Fit page: its answer, its four cards, and what each step shows."""
