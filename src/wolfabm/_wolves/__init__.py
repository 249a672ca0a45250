"""The wolf model: the Mesa model, its hooks, its population, its start and its space."""
