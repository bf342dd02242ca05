"""What can be said: terms, domains, the five judgements, and the facts that claims state."""
