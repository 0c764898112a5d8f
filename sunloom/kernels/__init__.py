"""Numbers in, numbers out: compiled links of the chain, and their coefficient tables."""
