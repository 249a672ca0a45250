"""`wolfabm run` and `wolfabm report`: they run a scenario, and gather its sections and its brief."""
