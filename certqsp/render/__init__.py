"""Results and proofs as text and pictures."""
