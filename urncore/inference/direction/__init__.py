"""Can the next move be called, and what would the calls have gained? Every call uses earlier moves only."""
