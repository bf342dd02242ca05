"""Polynomials whose coefficients are balls or irrational constants."""
