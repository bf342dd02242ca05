"""Exact and ball polynomials on FLINT, bases, intervals and expression trees."""
