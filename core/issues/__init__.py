"""Comparing validation reports and carrying their comments forward. Internal."""
