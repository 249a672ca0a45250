"""Where the plugins' defaults come from."""

ILLUSTRATIVE = "Illustrative: not from any study"
