"""The one table reader, and the one writer."""
