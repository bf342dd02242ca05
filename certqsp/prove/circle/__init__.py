"""Distances to complex targets on the unit circle."""
