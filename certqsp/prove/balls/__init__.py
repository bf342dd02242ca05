"""Claims about a box of polynomials: for every member, for some, or for none."""
