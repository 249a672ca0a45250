"""Maps and regions: the importer, the sites, distances and moves, and their report."""
