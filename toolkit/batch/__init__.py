"""Lookups for every row of a file, a chunk at a time, so that memory stays steady."""
