"""Keeping a specification workbook in step with the data and the annotated CRF."""
