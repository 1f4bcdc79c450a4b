"""The outputs workflow in the app. Internal."""
