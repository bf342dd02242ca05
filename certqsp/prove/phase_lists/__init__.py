"""Searches that start from a list of phases."""
