"""Angles of generalised QSP for a bounded polynomial p of degree d in x: their entry is z^d p((z + 1/z)/2)."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT
from certqsp.construct.gqsp.realising import CircleFinder
from certqsp.construct.phase_finding.finder import WrittenSequence
from certqsp.model.claims import DistanceBoundClaim
from certqsp.model.conversions import from_checker
from certqsp.prove.circle.lifting import in_powers_of_z, series_degree
from certqsp.subjects.polynomial import RationalPolynomial


class SegmentFinder(CircleFinder):
    def __init__(self, p: RationalPolynomial, convention: str, unit: str, digits: int | None) -> None:
        self.shift = series_degree(p.term)
        powers = range(2 * self.shift + 1)
        parts = [[from_checker(part[k]) for k in powers] for part in in_powers_of_z(p.term, self.shift)]
        super().__init__(parts, p.stated, convention, unit, digits)

    def _measured(self, lists: Sequence[Sequence[fmpq]]) -> WrittenSequence:
        written = super()._measured(lists)
        above = written.distance
        claim = DistanceBoundClaim([SEGMENT], self.subject, above.claim.upper)
        evidence = {"bits": above.evidence["bits"], "circle": {"rule": above.evidence["rule"]}}
        return written._replace(distance=replace(above, claim=claim, evidence=evidence, shift=self.shift))
