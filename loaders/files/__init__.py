"""Any tabular file that a user has, as rows of text that know their places."""
