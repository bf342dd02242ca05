"""`certify` and `bound`, for each kind of input: which search settles a claim, and which reporter words it."""
