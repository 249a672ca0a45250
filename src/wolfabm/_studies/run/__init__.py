"""Running many replicates of any model."""
