"""The living wolves, their packs, their pedigree and their census."""
