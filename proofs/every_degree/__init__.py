"""Proofs for every degree, as chains of equalities. The recurrences are the shipped steps, run on terms."""
