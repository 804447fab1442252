"""The game itself: arrays in, arrays out."""
