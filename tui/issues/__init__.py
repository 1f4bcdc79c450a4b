"""The screens of the issues workflow. Internal."""
