"""Arrays to numbers, on three subjects. Nothing here knows of files or words."""
