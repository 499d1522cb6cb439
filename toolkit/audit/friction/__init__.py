"""The audit of friction points: each cell against the formula, its partners and its neighbours."""
