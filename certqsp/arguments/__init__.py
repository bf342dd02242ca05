"""From a function's arguments to the exact objects that a search takes."""
