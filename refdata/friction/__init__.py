"""Friction lookups: a pipe's curve under given conditions, and what it rests on."""
