"""Where claims are settled: in child processes, or on an executor. Judgements arrive as they finish."""

import select
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from functools import partial
from itertools import islice

from certqsp.auditing.claims_files import Claim
from certqsp.auditing.findings import Judgement, broken
from certqsp.errors import InputError, argument
from certqsp.processes import CAN_FORK, Child
from certqsp.reading.messages import quote

Judge = Callable[[Claim], Judgement]
Judgements = Generator[tuple[int, Judgement], None, None]


def _collected(claim: Claim, result: Callable[[], Judgement]) -> Judgement:
    try:
        return result()
    except Exception as error:
        return broken(claim, f"its worker failed: {type(error).__name__}: {error}")


def in_processes(claims: Sequence[Claim], judge: Judge, jobs: int) -> Judgements:
    if not CAN_FORK:
        with ProcessPoolExecutor(jobs) as pool:
            yield from on_executor(claims, judge, pool)
        return
    waiting, running = enumerate(claims), dict[int, tuple[int, Child[Judgement]]]()
    try:
        while True:
            for k, claim in islice(waiting, jobs - len(running)):
                child = Child(partial(judge, claim.with_files()))
                running[child.pipe] = k, child
            if not running:
                return
            for pipe in select.select(list(running), [], [])[0]:
                k, child = running.pop(pipe)
                with child:
                    judgement = _collected(claims[k], child.result)
                yield k, judgement
    finally:
        for _, child in running.values():
            child.__exit__()


def on_executor(claims: Sequence[Claim], judge: Judge, executor: Executor) -> Judgements:
    futures: dict[Future[Judgement], int] = {}
    try:
        for k, claim in enumerate(claims):
            futures[executor.submit(judge, claim.with_files())] = k
        for future in as_completed(futures):
            yield futures[future], _collected(claims[futures[future]], future.result)
    finally:
        for future in futures:
            future.cancel()


@contextmanager
def dask_executor(address: str, patience: float) -> Iterator[Executor]:
    """An executor on the Dask scheduler at this address, if it answers within `patience` seconds."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(f"{argument('scheduler')} needs Dask: pip install 'certqsp[cluster]'") from None
    if not address.strip():
        raise InputError(f"{argument('scheduler')} needs an address")
    try:
        client = Client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quote(address)}: {' '.join(str(error).split())}") from None
    try:
        yield client.get_executor(pure=False)
    finally:
        client.close()
