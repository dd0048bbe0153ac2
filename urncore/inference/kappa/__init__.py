"""Which urn walk fits? As in the paper, and net of jumps, bounce and drift."""
