"""The values of a target, distances to it, and lower bounds on every member's error."""
