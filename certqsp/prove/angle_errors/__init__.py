"""Claims about every list of angles near a given one: proved for all, or refuted by one."""
