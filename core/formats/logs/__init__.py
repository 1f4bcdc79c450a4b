"""The logs that SAS and R write."""
