"""A result in other forms: as NumPy objects, in a notebook, or saved."""
