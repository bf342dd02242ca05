"""Section 2 of the paper: the constructive proof that P and Q are dense."""
