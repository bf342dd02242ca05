"""A claimed order of flatness against the one that the checker established."""

from dataclasses import replace

from certqsp.api.result import Result
from certqsp.errors import InputError


def order_words(order: dict[str, int]) -> str:
    return "order " + ", ".join(f"{value} at {end.removeprefix('at_')}" for end, value in order.items())


def with_claimed_order(result: Result, claimed: dict[str, int]) -> Result:
    """The proof of a member establishes its order too, and so refutes any other."""
    if result.class_name in ("bounded", "circle"):
        raise InputError('"order" needs the class P or Q')
    if not result:
        return result
    if result.order is None:
        reason = "the class holds, but only a polynomial that is known exactly, and is not zero, has a proved order"
        return replace(result, verdict="undecided", summary=reason, proof=None)
    if claimed.items() <= result.order.items():
        return result
    summary = f"the claim has {order_words(claimed)}, but the proof has {order_words(result.order)}."
    return replace(result, verdict="refuted", summary=summary)
