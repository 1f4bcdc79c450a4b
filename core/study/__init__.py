"""A study: its folder, studydesk.toml, its ledger and the search for its files. Internal."""
