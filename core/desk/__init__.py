"""The workflows as one desk: finding a study's inputs, running them all, and its history. Internal."""
