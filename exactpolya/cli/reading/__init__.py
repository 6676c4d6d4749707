"""Curves from files and flags. What is ambiguous or broken is refused, with its place."""
