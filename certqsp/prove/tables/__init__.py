"""Questions about a table of pulses: on a rectangle, for all phases nearby, and for the widest range."""
