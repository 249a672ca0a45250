"""The answer to a manager's question: the brief, and the opening of a report."""
