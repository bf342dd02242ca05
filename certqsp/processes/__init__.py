"""Work in other processes: to use a second core, and to stop a call that FLINT would not interrupt.

`multiprocessing` does not serve. It refuses to start a process from one of its own workers, such as Dask's, and
without fork it runs the caller's script again.
"""

from certqsp.processes.messages import progress
from certqsp.processes.supervision import Batch, both, supervised

__all__ = ["Batch", "both", "progress", "supervised"]
