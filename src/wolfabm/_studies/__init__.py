"""Each study lays out cases and reads their outcomes."""
