"""Workbooks: reading their values, and editing them with every other part left as it was. Internal."""
