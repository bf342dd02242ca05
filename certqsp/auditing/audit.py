"""`audit`: do the claims in these files come out as expected?"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial

from certqsp.arguments.options import seconds, whole_number
from certqsp.auditing.claims_files import Claim, files_read, find_claims, require_unused
from certqsp.auditing.findings import PROOF_SUFFIXES, Judgement, judge
from certqsp.auditing.results import Audit, Finding
from certqsp.auditing.workers import dask_executor, in_processes, on_executor
from certqsp.errors import InputError, argument
from certqsp.files import Path, require_writable, system_name, write_together
from certqsp.reading.messages import quote

DEFAULT_TIMEOUT = 300.0
CONNECT_SECONDS = 10.0
MAX_JOBS = 512


def audit(
    paths: Path | Iterable[Path],
    *,
    proofs: Path | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Audit:
    """Settle every claim in some claims files, and compare each with what was expected.

    Parameters
    ----------
    paths : path, or iterable of paths
        TOML files, or folders of them.
    proofs : path, optional
        A folder in which to keep the proofs.
    timeout : float, optional
        Seconds for each claim, 300 by default.
    jobs : int, optional
        How many claims to settle at a time, each in a process.
    executor : concurrent.futures.Executor, optional
        Settle them on this instead.
    scheduler : str, optional
        Or on the Dask cluster at this address.
    progress : callable, optional
        It is told how many claims are done, and of how many.

    Returns
    -------
    Audit
        With a `Finding` for each claim. A broken claim is a finding too.

    Raises
    ------
    InputError
        For a bad argument, such as a path with no claims file.

    Examples
    --------
    >>> with open("claims.toml", "w") as file:
    ...     print('claim = [{name = "one step", input = "x", class = "P"}]', file=file)
    >>> certqsp.audit("claims.toml")
    <audit of 1 claim: 1 as expected.>
    """
    limit = seconds(timeout) or DEFAULT_TIMEOUT
    if sum(choice is not None for choice in (jobs, executor, scheduler)) > 1:
        raise InputError(f"{argument('jobs')}, {argument('scheduler')} and an executor exclude each other")
    count = 1 if jobs is None else whole_number(jobs, argument("jobs"), 1, MAX_JOBS)
    claims = find_claims([paths] if isinstance(paths, str | os.PathLike) else paths)
    if proofs is not None:
        _prepare(proofs, claims)
    work = partial(judge, timeout=limit, keep_proofs=proofs is not None)
    findings = {}
    with ExitStack() as stack:
        if scheduler is not None:
            executor = stack.enter_context(dask_executor(scheduler, min(limit, CONNECT_SECONDS)))
        if progress:
            progress(0, len(claims))
        judgements = in_processes(claims, work, count) if executor is None else on_executor(claims, work, executor)
        for k, judgement in stack.enter_context(closing(judgements)):
            findings[k] = _keep(proofs, claims[k], judgement)
            if progress:
                progress(len(findings), len(claims))
    return Audit(tuple(findings[k] for k in range(len(claims))))


def _prepare(folder: Path, claims: list[Claim]) -> None:
    """Fail before any search if the proofs cannot all be kept."""
    owners: dict[str, Claim] = {}
    for claim in (claim for claim in claims if not claim.fault):
        if (other := owners.setdefault(claim.stem, claim)) is not claim:
            pair = f"{quote(other.name)} in {other.file} and {quote(claim.name)} in {claim.file}"
            raise InputError(f"the claims {pair} would both be kept as {claim.stem}.json; rename one")
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {os.fspath(folder)!r}: {error.strerror}") from None
    inputs = files_read(claims)
    for claim in owners.values():
        for suffix in PROOF_SUFFIXES:
            path = _proof_path(folder, claim, suffix)
            require_unused(path, inputs)
            require_writable(path)


def _proof_path(folder: Path, claim: Claim, suffix: str) -> str:
    return os.path.join(folder, system_name(claim.stem + suffix))


def _keep(folder: Path | None, claim: Claim, judgement: Judgement) -> Finding:
    """Write a claim's proofs and its saved numbers, all or none."""
    paths = {}
    if folder is not None:
        paths = {_proof_path(folder, claim, suffix): proof for suffix, proof in judgement.proofs.items()}
    try:
        write_together(paths | judgement.saved)
    except InputError as error:
        return replace(judgement.finding, outcome="broken", verdict=None, summary=str(error))
    return replace(judgement.finding, proofs=tuple(paths))
