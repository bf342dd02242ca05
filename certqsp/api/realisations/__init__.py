"""`phases`, for each class."""
