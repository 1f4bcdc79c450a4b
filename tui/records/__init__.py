"""Looking at datasets and codelists, from any workflow. Internal."""
