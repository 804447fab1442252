"""What a user edits: named locations, budgets and the calendar. All of it is immutable."""
