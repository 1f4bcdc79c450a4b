"""From a validator's workbook to a Report. Internal."""
