"""`wolfabm run` and `wolfabm report`: a scenario's replicates, its sections and its brief."""
