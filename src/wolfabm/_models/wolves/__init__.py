"""The wolf model: animals, packs, the population with its verbs, and the census."""
