"""Proofs for every degree. `terms` and `kernel` are trusted; `chain` only calls the kernel's rules."""
