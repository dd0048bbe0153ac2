"""A visitor's files: how they arrive, where they are kept, and which is in use."""
