"""The look that all HTML pages and their figures share."""
