"""The prevalence of hybrids: model selection, abundance and the bootstrap."""
