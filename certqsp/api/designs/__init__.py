"""`approximate`, for each class."""
