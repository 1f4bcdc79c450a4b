"""From a finding to its change: the issues and the checks, joined with the data comparison."""
