"""The trusted checker. It does no search, and its exact core needs only the standard library and gmpy2."""

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.loading import UnreadableProofError, load, parse
from certqsp.checker.proof import FORMAT, Statement, check

__all__ = ["FORMAT", "InvalidProofError", "Statement", "UnreadableProofError", "check", "load", "parse"]
