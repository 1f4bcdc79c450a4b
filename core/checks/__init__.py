"""Checking SDTM data, and telling new findings from old."""
