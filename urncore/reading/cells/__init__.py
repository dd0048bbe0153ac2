"""What cells hold: numbers, labels and times, in all their spellings."""
