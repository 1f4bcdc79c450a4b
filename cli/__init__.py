"""The command line. Its commands, options and JSON are public; these modules are internal."""
