"""The constructions of Sarkar and Yoder, a module each."""
