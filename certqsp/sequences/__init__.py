"""Lists of phases, their conventions, and their responses."""
