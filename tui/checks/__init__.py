"""The checks workflow in the app."""
