"""The work of `phases` for each class of real polynomials."""
