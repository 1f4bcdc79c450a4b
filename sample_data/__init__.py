"""The synthetic sample study and its generator. Internal."""
