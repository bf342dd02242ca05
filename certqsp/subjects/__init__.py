"""What a question can be about. Each subject states itself, and knows how it is enclosed."""
