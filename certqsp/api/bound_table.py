"""`bound` on a table of pulses, with the options that only a table has."""

from dataclasses import replace
from functools import partial

from certqsp.api.answers import answered
from certqsp.api.confirm import remarked
from certqsp.api.result import Result
from certqsp.arguments.posing import Posed
from certqsp.arguments.pulse_errors import about_nominal
from certqsp.arguments.table_options import TableOptions
from certqsp.prove.question import Answer
from certqsp.prove.tables.answers import settle_table, with_infidelity
from certqsp.report.content import Remark
from certqsp.report.tables import report_table
from certqsp.subjects.pulses import PulseProfile


def answered_for_table(posed: Posed, options: TableOptions) -> Result:
    assert isinstance(posed.subject, PulseProfile)
    options.require_fit(posed.source, posed.question.target is not None)
    profile, question = options.applied(posed.subject, posed.question)
    answer: Answer
    if options.widest is not None:
        from certqsp.prove.tables.widest import widest_for_table

        answer = widest_for_table(profile, question, options.widest, settle_table)
    else:
        answer = settle_table(profile, question)
        if options.wants_infidelity and question.target is None and question.bounds.low is not None:
            answer = with_infidelity(answer, profile, question, options.digits)
    posed = replace(posed, subject=profile, question=question)
    result = answered(posed, answer, partial(report_table, widest=options.widest) if options.widest else None)
    warning = about_nominal(options.amplitude)
    return remarked(result, Remark("note", warning)) if warning else result
