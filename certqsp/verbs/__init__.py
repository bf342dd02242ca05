"""The verbs: each reads its input, searches, has the checker confirm what it found, and reports."""
