"""The pictures behind the verdict."""
