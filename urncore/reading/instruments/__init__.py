"""The instruments in a table: one finder for each layout, and one way to choose among them."""
