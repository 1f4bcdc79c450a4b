"""Widgets that every workflow shares. Internal."""
