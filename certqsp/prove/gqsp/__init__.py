"""Searches that start from the angles of generalised QSP."""
