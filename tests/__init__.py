"""Mirrors the three packages. The modules here without tests are shared helpers."""
