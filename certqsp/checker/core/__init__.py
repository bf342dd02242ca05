"""The exact core: all that a membership or range proof about an exact polynomial needs."""
