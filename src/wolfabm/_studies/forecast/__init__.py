"""`wolfabm forecast`: the pack model fitted to yearly counts, and the risk of each quota."""
