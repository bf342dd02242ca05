"""Best approximations."""
