"""An executor on a Dask cluster that never waits in silence, and takes no result from other code."""

import logging
import math
import os
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from assessment.core.errors import ClusterError, InputError, NoResultError, detail_of
from assessment.core.program import OTHER_CODE, REMEDY, program_fingerprint, run_as
from assessment.core.text import Text
from assessment.core.wording import phrase, tr

CONNECT_TIMEOUT_S = 10
PATIENCE_VARIABLE = "FIABLE_CLUSTER_WAIT_S"
_PATIENCE_S = 20.0
_POLL_S = 0.2
# They log a traceback for each thing that is lost, and the error that follows says it in one line.
_NOISY_LOGGERS = ("distributed.client", "distributed.batched", "distributed.core", "tornado.application")

_log = logging.getLogger(__name__)


@contextmanager
def open_cluster(address: str) -> Iterator[Executor]:
    """Connect to the scheduler at `address`, and check the workers that it has."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            tr("needs Dask: install fiable with its `distributed` extra"), "--scheduler"
        ) from None
    patience_s = _patience_s()
    with _quiet_dask():
        try:
            client = Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
        except (OSError, ValueError) as error:
            cause = phrase(
                "no Dask scheduler answers at {address}{detail}", address=address, detail=detail_of(error)
            )
            raise InputError(cause, "--scheduler") from None
        cluster = _Cluster(client, address, patience_s)
        try:
            cluster.check_workers()
            yield cluster
        finally:
            cluster.close()


def _patience_s() -> float:
    """How long the cluster may have no worker, or its scheduler give no answer."""
    text = os.environ.get(PATIENCE_VARIABLE) or str(_PATIENCE_S)
    with suppress(ValueError):
        if 0 < (seconds := float(text.replace(",", "."))) < math.inf:
            return seconds
    raise InputError(
        phrase("should be a positive number of seconds, not {text}", text=repr(text)), PATIENCE_VARIABLE
    )


@contextmanager
def _quiet_dask() -> Iterator[None]:
    levels = {logger: logger.level for logger in map(logging.getLogger, _NOISY_LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class _Checked:
    """Unpickling it runs the task, if that process has this fiable.

    Dask is given only `pickle.loads` and bytes. So the scheduler needs no fiable, and a worker that lacks it
    fails the task in the ordinary way.
    """

    def __init__(self, task: Callable[[], Any]) -> None:
        self.task = task

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return run_as, (program_fingerprint(), cloudpickle.dumps(self.task))


class _Cluster(Executor):
    """Its futures are its own, so that it can fail them when Dask's would wait for ever."""

    def __init__(self, client: Any, address: str, patience_s: float) -> None:
        self.client, self.address, self.patience_s = client, address, patience_s
        self.tasks = client.get_executor(pure=False)
        self.pending: set[Future[Any]] = set()
        self.failure: Text | None = None
        self.closing = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def check_workers(self) -> None:
        """Find an unfit worker by name before any work. One that joins later is found by its first task."""
        try:
            replies = self.client.run(
                pickle.loads, pickle.dumps(_Checked(int)), on_error="return", callback_timeout=self.patience_s
            )
        except OSError:
            return  # Busy or lost: the tasks and the watch will tell which.
        for worker, reply in sorted(replies.items()):
            if fault := _fault_in(reply):
                raise ClusterError(
                    phrase(
                        "the worker at {worker} {fault}; {remedy}", worker=worker, fault=fault, remedy=REMEDY
                    )
                )

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        future: Future[Any] = Future()
        task = pickle.dumps(_Checked(partial(function, *arguments, **keywords)))
        self.pending.add(future)
        future.add_done_callback(self.pending.discard)
        if self.failure is None and self.client.status == "running":
            remote = self.tasks.submit(pickle.loads, task)
            remote.add_done_callback(partial(self._settle, future))
            future.add_done_callback(partial(self._withdraw, remote))
        else:
            self._fail(self._lost)
        return future

    def close(self) -> None:
        self.closing.set()
        self._fail(tr("the connection to the cluster was closed"))
        # A scheduler that is gone cannot be told.
        with suppress(OSError):
            self.client.close(timeout=min(self.patience_s, CONNECT_TIMEOUT_S))

    @property
    def _lost(self) -> Text:
        return phrase("the Dask scheduler at {address} was lost", address=self.address)

    def _withdraw(self, remote: Future[Any], future: Future[Any]) -> None:
        if future.cancelled() and self.failure is None:
            remote.cancel()

    def _settle(self, future: Future[Any], remote: Future[Any]) -> None:
        from distributed import KilledWorker

        if future.done():
            return
        with suppress(InvalidStateError):
            if remote.cancelled():
                self._fail(phrase("{lost}, or it cancelled the work", lost=self._lost))
            elif (error := remote.exception()) is None:
                future.set_result(remote.result())
            elif fault := _fault_in(error):
                self._fail(phrase("a worker {fault}; {remedy}", fault=fault, remedy=REMEDY))
            elif isinstance(error, KilledWorker):
                future.set_exception(
                    NoResultError(tr("each worker that took a task died, perhaps for lack of memory"))
                )
            elif isinstance(error, OSError) and error.filename is None:
                self._fail(
                    phrase("{lost}, or a worker was{detail}", lost=self._lost, detail=detail_of(error))
                )
            else:
                future.set_exception(error)

    def _fail(self, cause: Text) -> None:
        self.failure = self.failure or cause
        for future in self.pending.copy():
            with suppress(InvalidStateError):
                future.set_exception(ClusterError(self.failure))

    def _watch(self) -> None:
        idle_since = None
        while self.failure is None and not self.closing.wait(_POLL_S):
            if not self.pending:
                idle_since = None
                continue
            try:
                workers = self.client.sync(self.client.scheduler.ncores, callback_timeout=self.patience_s)
            except Exception:
                # Dask has many ways to say so, and an error here would leave the job waiting.
                workers = None
            if workers is None or self.client.status != "running":
                self._fail(self._lost)
            elif workers:
                idle_since = None
            elif idle_since is None:
                idle_since = time.monotonic()
                _log.warning(
                    phrase(
                        "the cluster has no worker; waiting up to {seconds:g} s for one",
                        seconds=self.patience_s,
                    )
                )
            elif time.monotonic() - idle_since > self.patience_s:
                self._fail(
                    phrase(
                        "the cluster at {address} has had no worker for {seconds:g} s; "
                        "start one, or set {variable} to wait longer",
                        address=self.address,
                        seconds=self.patience_s,
                        variable=PATIENCE_VARIABLE,
                    )
                )


def _fault_in(error: object) -> Text | None:
    """What is wrong with the worker that raised `error`, if the fault is the worker's."""
    if isinstance(error, ClusterError):
        return OTHER_CODE
    if isinstance(error, ImportError):
        if (error.name or "").startswith("assessment."):
            return OTHER_CODE
        return phrase("lacks fiable or a package that it needs{detail}", detail=detail_of(error))
    return None
