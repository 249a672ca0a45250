"""The shipped scenarios and their starting populations."""
