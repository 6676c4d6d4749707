"""Rounding error: derived bounds, certificates, worst cases, sweeps and the study."""
