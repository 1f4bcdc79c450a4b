"""The sample study's analysis: its ADaM datasets, and the programs, outputs and logs that follow from them."""
