"""Speed and memory. Run with `./run benchmark`."""
