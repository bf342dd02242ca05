"""The verbs for generalised QSP."""
