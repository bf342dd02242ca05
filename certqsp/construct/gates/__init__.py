"""Composite pulses: the best table of phases for a gate or an inversion."""
