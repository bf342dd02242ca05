"""The rules that make theorems about exact polynomials, and theorems from other theorems."""
