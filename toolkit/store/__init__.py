"""Writing the user's store."""
