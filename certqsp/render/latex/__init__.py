"""A confirmed proof as a LaTeX appendix."""
