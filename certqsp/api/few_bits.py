"""The option `bits` of `phases`: the proof for the angles that were found becomes one for their nearest multiples."""

from dataclasses import replace
from functools import partial

from certqsp.api.confirm import confirmed
from certqsp.api.multiples import measured_anew, rounded_sequence
from certqsp.api.result import Result
from certqsp.errors import present
from certqsp.model.claims import Restated
from certqsp.model.draft import Draft
from certqsp.report.content import NOT_CHECKED
from certqsp.report.realisations import report_multiples


def with_few_bits(found: Result, bits: int) -> Result:
    """The proof is a membership, with the distance of the sequence as the first claim under it."""
    proof = present(found.proof)
    (claim, distance), (evidence, its_evidence) = (
        ({key: value for key, value in part.items() if key != "also"}, part["also"][0])
        for part in (proof["claim"], proof["evidence"])
    )
    sequence = rounded_sequence(distance["polynomial"], bits)
    draft = Draft(Restated(claim), evidence).also(measured_anew(sequence, distance, its_evidence))
    result = confirmed(draft, partial(report_multiples, bits=bits))
    remarks = {label: text for label, text in found.notes.items() if label == "shift" or text.endswith(NOT_CHECKED)}
    return replace(result, reading=found.reading, degree=found.degree, shift=found.shift, notes=result.notes | remarks)
