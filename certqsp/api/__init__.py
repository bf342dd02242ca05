"""The public functions. Each reads its arguments, calls a search, and has the checker confirm the result."""
