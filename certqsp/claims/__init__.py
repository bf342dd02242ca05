"""Claims files to audit results."""
