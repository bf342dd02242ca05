"""The search for evidence about polynomials with real algebraic coefficients."""
