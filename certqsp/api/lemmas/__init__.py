"""The certifiers that `certqsp.lemmas` exports."""
