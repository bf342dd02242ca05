"""One proof from a membership, phases, and whatever the input's own proof says about a target."""

from dataclasses import replace
from functools import partial

from certqsp.api.confirm import confirmed
from certqsp.api.result import Result
from certqsp.construct.phase_finding.writing import Written
from certqsp.errors import present
from certqsp.model.claims import Claim, Json, Restated
from certqsp.model.draft import Draft
from certqsp.prove.designs import Design, with_targets
from certqsp.report.realisations import report_realisation


def restated(membership: Result) -> Draft[Restated]:
    """The claim of a result that was proved, to stand first in another proof."""
    proof = present(membership.proof)
    return Draft(Restated(proof["claim"]), proof["evidence"])


def confirmed_phases(membership: Draft[Claim], subject: Json, written: Written, design: Design) -> Result:
    distances = [written.distance] if written.in_doubles is None else [written.distance, written.in_doubles]
    draft = replace(membership, subject=subject).also(*with_targets(distances, design))
    return confirmed(draft, partial(report_realisation, texts=tuple(map(str, written.phases.values))))
