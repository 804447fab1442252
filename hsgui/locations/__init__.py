"""The location table."""
