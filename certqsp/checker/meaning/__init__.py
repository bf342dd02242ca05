"""What a claim means: its fact, the goals that establish it, and its words."""
