"""Polynomials with real algebraic coefficients, in exact arithmetic."""
