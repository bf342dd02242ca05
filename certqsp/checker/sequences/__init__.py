"""Sequences of phases: their conventions, entries and products."""
