"""Numbers as sentences. Nothing here holds text from the user's file."""
