"""The step [genetics], which gives simulated wolves their genomes."""
