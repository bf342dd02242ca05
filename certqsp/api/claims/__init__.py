"""For each kind of input: which search settles a claim about it, and which reporter words the result."""
