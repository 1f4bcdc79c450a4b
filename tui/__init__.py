"""The terminal application. Internal."""
