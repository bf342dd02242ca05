"""The colours of all pictures."""

CURVE = "#14427a"
TARGET = "#e08a00"
ALLOWED = "#dcefdc"
BOUND = "#3c8c46"
WITNESS = "#c81e1e"
