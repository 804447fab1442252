"""The plots, and the tabs that hold them."""
