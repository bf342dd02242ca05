"""Limits on input, as the manual states them."""

MAX_DEGREE = 20_000  # of an expression, and of any polynomial that is expanded in powers of x
MAX_COEFFICIENTS = 2**21  # in a list
MAX_DIGITS = 200_000  # of a numerator or a denominator, exponent included
MAX_POLYNOMIAL_BITS = 2**29  # of a polynomial written over its common denominator
MAX_NESTING = 50  # brackets, functions and powers inside one another
MAX_FILE_BYTES = 256 * 2**20
