"""Which parameters, and which parts of the life cycle, a result depends on."""
