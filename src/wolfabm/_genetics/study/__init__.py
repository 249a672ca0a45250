"""`assign` and `panel`: what genotypes say of real animals, and what a panel can detect."""
