"""Formulas as plain functions on SI floats or numpy arrays."""
