"""Which rules some evidence uses. This loads no FLINT, so that an appendix can be written without it."""

from collections.abc import Iterator


def rules_in(evidence: object) -> Iterator[str]:
    if isinstance(evidence, dict):
        yield evidence.get("rule", "bernstein" if evidence.get("trees") else "")
        evidence = list(evidence.values())
    if isinstance(evidence, list) and not set(map(type, evidence)) <= {str, int}:
        for part in evidence:
            yield from rules_in(part)
