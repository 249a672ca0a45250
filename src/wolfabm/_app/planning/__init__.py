"""The planning page: forms that make a command, which is then run as a user would run it."""
