"""Curves in each basis: they check their input, pick the field, and call the algorithms."""
