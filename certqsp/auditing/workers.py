"""Where claims are settled: in child processes, or on an executor. Judgements arrive as they finish."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import closing, contextmanager
from functools import partial

from certqsp.auditing.claims_files import Claim
from certqsp.auditing.findings import Judgement, broken
from certqsp.errors import InputError, argument
from certqsp.processes import Batch
from certqsp.reading.messages import quote

Judge = Callable[[Claim], Judgement]
Judgements = Generator[tuple[int, Judgement], None, None]


def _as_they_finish(claims: Sequence[Claim], futures: dict[Future[Judgement], int]) -> Judgements:
    for future in as_completed(futures):
        k = futures.pop(future)
        try:
            judgement = future.result()
        except Exception as error:
            judgement = broken(claims[k], f"its worker failed: {type(error).__name__}: {error}")
        yield k, judgement


def in_processes(claims: Sequence[Claim], judge: Judge, jobs: int) -> Judgements:
    """The judge has a process make each call, so a job needs only a thread to wait for it."""
    with closing(Batch()) as batch:

        def settle(claim: Claim) -> Judgement:
            return batch.run(partial(judge, claim.with_files()))

        if jobs == 1:
            yield from enumerate(map(settle, claims))
            return
        threads = ThreadPoolExecutor(jobs)
        try:
            futures = {threads.submit(settle, claim): k for k, claim in enumerate(claims)}
            yield from _as_they_finish(claims, futures)
        finally:
            batch.stopped.set()
            threads.shutdown(cancel_futures=True)


def on_executor(claims: Sequence[Claim], judge: Judge, executor: Executor) -> Judgements:
    futures: dict[Future[Judgement], int] = {}
    try:
        for k, claim in enumerate(claims):
            futures[executor.submit(judge, claim.with_files())] = k
        yield from _as_they_finish(claims, futures)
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
