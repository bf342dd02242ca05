"""The part of the checker that relies on Arb's ball arithmetic. It is loaded only for claims that need it."""

from certqsp.checker.loading import UnreadableProofError

try:
    import flint  # noqa: F401
except ImportError:
    raise UnreadableProofError("this proof rests on enclosures, which need the package python-flint") from None
