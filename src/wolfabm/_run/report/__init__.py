"""The general sections of a run's report, which its census columns lay out."""
