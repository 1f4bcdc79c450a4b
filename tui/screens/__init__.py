"""Screens and dialogs that every workflow shares. Internal."""
