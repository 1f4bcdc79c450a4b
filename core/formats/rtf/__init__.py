"""Rich Text Format: reading what a reader sees, and writing tracked changes into it. Internal."""
