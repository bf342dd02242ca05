"""Speed beside the peers that are installed. `python -m benchmarks` prints the whole table."""
