"""From an output to its program, its log and the changes in its data."""
