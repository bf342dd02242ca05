"""The objects of Python and its libraries."""
