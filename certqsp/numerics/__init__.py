"""Guesses in floating point. Nothing here is trusted, and nothing here writes a claim."""
