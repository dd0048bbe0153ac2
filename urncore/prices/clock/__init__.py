"""What the times of the prices are used for: sampling, pauses, and fills that share a timestamp."""
