"""From the evidence of a file to calls of the rules. Not trusted: a fault here can only get a proof refused.

A part of the checker is imported where it is first needed, so that a proof loads no more than it rests on.
"""
