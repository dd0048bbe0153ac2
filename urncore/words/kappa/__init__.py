"""The fits of κ in words."""
