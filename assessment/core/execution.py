"""Where long jobs run: this process, the local cores, or an existing Dask cluster."""

import _thread
import atexit
import ctypes
import gc
import importlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import connection
from typing import Any
from weakref import WeakSet

from assessment.core.cluster import open_cluster

_MOST_ON_WINDOWS = 61


class _LocalCores(Executor):
    """Starts no process until there is work for one, and leaves no work running once it is closed."""

    def __init__(self, workers: int | None) -> None:
        self.workers = min(workers, _MOST_ON_WINDOWS) if workers and sys.platform == "win32" else workers
        self.pool: ProcessPoolExecutor | None = None
        self.futures: WeakSet[Future[Any]] = WeakSet()

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        if self.pool is None:
            context = multiprocessing.get_context("spawn")
            watched, self.lifeline = context.Pipe(duplex=False)
            self.pool = ProcessPoolExecutor(
                self.workers, context, _Worker.start, (watched, gc.get_threshold())
            )
        with _interrupts_held():
            future = self.pool.submit(_Worker.run, _Sealed(partial(function, *arguments, **keywords)))
        self.futures.add(future)
        return future

    def close(self, *, abandon_work: bool) -> None:
        if self.pool is None:
            return
        with self.lifeline:
            if abandon_work:
                self.lifeline.close()
            # Not `cancel_futures=True`, which waits for ever for a job that could not be pickled.
            for future in list(self.futures):
                future.cancel()
            self.pool.shutdown()
        self.pool = None


def call_workers(executor: Executor | None, module: str) -> None:
    """Local workers start, and import `module`, while their work is made ready. Any others are left alone."""
    if isinstance(executor, _LocalCores) and executor.pool is None:
        for _ in range(executor.workers or 1):
            executor.submit(_import, module)


def _import(module: str) -> None:
    importlib.import_module(module)


def dismiss_workers(executor: Executor | None) -> None:
    """Free the memory of idle local workers. More work starts new ones. Any other executor is left alone."""
    if isinstance(executor, _LocalCores):
        executor.close(abandon_work=False)


class _Sealed:
    """Reaches a worker still pickled, so that the slow imports that open it can be given up too."""

    def __init__(self, task: Callable[[], Any]) -> None:
        self.task = task

    def __reduce__(self) -> tuple[Any, ...]:
        return bytes, (pickle.dumps(self.task),)


class _Worker:
    """The state of a local worker process. Its parent, and not Ctrl-C, tells it to give up."""

    is_busy = False
    is_abandoned = False

    @classmethod
    def start(cls, lifeline: Any, collection_pace: tuple[int, ...]) -> None:
        gc.set_threshold(*collection_pace)
        atexit.register(gc.freeze)  # Its parent waits for it to end, and need not wait for its garbage.
        signal.signal(signal.SIGINT, cls._give_up)
        threading.Thread(target=cls._watch, args=(lifeline,), daemon=True).start()

    @classmethod
    def run(cls, task: Any) -> Any:
        cls.is_busy = True
        try:
            cls._give_up()
            return pickle.loads(task)()
        finally:
            cls.is_busy = False

    @classmethod
    def _give_up(cls, *_signal: object) -> None:
        # Only inside a task: a worker stopped while it sends a result would leave the pool waiting for ever.
        if cls.is_busy and cls.is_abandoned:
            raise KeyboardInterrupt

    @classmethod
    def _watch(cls, lifeline: Any) -> None:
        connection.wait([lifeline])
        cls.is_abandoned = True
        parent = multiprocessing.parent_process()
        while parent is not None and parent.is_alive():
            # Again and again, since a library may swallow one.
            _thread.interrupt_main()
            parent.join(timeout=0.5)
        os._exit(1)


def return_freed_memory() -> None:
    """The GNU C library keeps what is freed: some 200 MB after the analysis of 10,000 members."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C waits until the end. A process started meanwhile never sees one, even while it imports."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def open_executor(scheduler: str | None = None, workers: int | None = None) -> Iterator[Executor]:
    """A standard executor on the Dask cluster at `scheduler`, or else on `workers` local processes."""
    if scheduler is None:
        cores = _LocalCores(workers)
        try:
            yield cores
        except BaseException:
            cores.close(abandon_work=True)
            raise
        cores.close(abandon_work=False)
        return
    with open_cluster(scheduler) as cluster:
        yield cluster
