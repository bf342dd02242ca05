"""Evidence that a polynomial keeps its sign on an interval."""
