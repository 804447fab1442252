"""The draw, its record and its verification."""
