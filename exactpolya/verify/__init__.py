"""Verdicts: exact decisions, counterexamples, the identity language and the induction kernel."""
