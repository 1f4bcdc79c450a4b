"""From a Comparison to the annotated report, the reviewer's guide table and JSON. Internal."""
