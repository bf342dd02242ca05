"""Python functions as formulas: called once on a stand-in for x that records what is done to it."""
