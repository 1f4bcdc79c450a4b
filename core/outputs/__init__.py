"""Comparing two folders of RTF tables, listings and figures. Internal."""
