"""Reports. A reporter takes the facts that the checker confirmed; whatever else is said is a `Remark`."""
