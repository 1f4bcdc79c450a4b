"""The text annotations of a PDF, or of the FDF or XFDF file that Acrobat exports them to."""
