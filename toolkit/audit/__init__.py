"""Checks every cell of a table against the physics, and suggests what a wrong one should be."""
