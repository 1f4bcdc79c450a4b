"""From a finding to its records and its codelist. Internal."""
