"""Untrusted JSON, exact polynomials and the limits on their size. Everything else stands on these."""
