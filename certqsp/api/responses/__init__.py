"""`response`, for each kind of sequence."""
