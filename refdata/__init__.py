"""Pipe-hydraulics reference data."""

__version__ = "1.0.0"
