"""From a sheet of cells to a table of locations, and back."""
