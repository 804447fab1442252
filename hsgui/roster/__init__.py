"""The Roster tab and its dialogs."""
