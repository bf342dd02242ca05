"""Claims files: loading them, settling each claim, and comparing with what was expected."""
