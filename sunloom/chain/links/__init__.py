"""Each link of the chain, as a function that hands a block's arrays to its kernel."""
