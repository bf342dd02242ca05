"""Pulses that have areas of their own: tables, NMR notation, Open Controls' segments and Bruker's shapes."""
