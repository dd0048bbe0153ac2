"""What a result shows, decided once. The pages, the report, the terminal and the downloads loop over it."""
