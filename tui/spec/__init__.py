"""Configuring a specification, in the app."""
