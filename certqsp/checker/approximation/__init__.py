"""Extremes, distances to a target, and lower bounds on every member's error."""
