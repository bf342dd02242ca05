"""Bounds on long Chebyshev and trigonometric series, in nearly linear time."""
