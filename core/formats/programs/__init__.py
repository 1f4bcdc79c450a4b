"""SAS and R programs, read as text. Nothing in them is ever run."""
