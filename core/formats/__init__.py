"""One module or package for each file format. None knows a workflow. Internal."""
