"""Speed, memory and error rates. Run with `./run benchmark`."""
