"""What the app does for a whole study: its files, running everything, its history. Internal."""
