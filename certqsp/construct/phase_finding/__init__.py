"""From a polynomial to a sequence that realises it."""
