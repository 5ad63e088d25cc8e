"""Local workers stop with the process that started them."""

import multiprocessing
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from assessment.core.execution import call_workers, dismiss_workers, open_executor

SCRIPT = """
import sys, time
from assessment.core.execution import open_executor

def endless():
    print("working", flush=True)
    while True:
        time.sleep(0.01)

if __name__ == "__main__":
    try:
        with open_executor(workers=2) as executor:
            futures = [executor.submit(endless) for _ in range(8)]
            print("starting", flush=True)
            futures[0].result()
    except KeyboardInterrupt:
        sys.exit(130)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="uses process groups")
@pytest.mark.parametrize(("moment", "ctrl_c"), [("starting", True), ("working", True), ("working", False)])
def test_no_worker_outlives_an_interrupted_or_killed_run(tmp_path, moment, ctrl_c):
    (tmp_path / "script.py").write_text(SCRIPT)
    run = subprocess.Popen(
        [sys.executable, tmp_path / "script.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])},
        # A shell's background job, as in CI, starts with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    next(line for line in run.stdout if moment in line)
    if ctrl_c:
        os.killpg(run.pid, signal.SIGINT)
    else:
        run.kill()
    try:
        # The workers share these pipes, so this returns only when all of them have gone.
        _, errors = run.communicate(timeout=60)
    except subprocess.TimeoutExpired:
        os.killpg(run.pid, signal.SIGKILL)
        raise
    assert "Traceback" not in errors
    assert run.returncode == (130 if ctrl_c else -signal.SIGKILL)


def test_jobs_that_cannot_be_sent_fail_and_do_not_hang():
    with pytest.raises(TypeError, match="pickle"), open_executor(workers=1) as executor:
        list(executor.map(len, [(x for x in ()) for _ in range(20)]))


def test_called_workers_start_before_they_have_work():
    before = set(multiprocessing.active_children())
    with open_executor(workers=2) as cores:
        call_workers(cores, "json")
        started = {child.pid for child in set(multiprocessing.active_children()) - before}
        assert len(started) == 2
        assert cores.submit(os.getpid).result() in started


def test_dismissed_workers_end_and_more_work_starts_others():
    with open_executor(workers=1) as cores:
        first = cores.submit(os.getpid).result()
        dismiss_workers(cores)
        assert first not in [child.pid for child in multiprocessing.active_children()]
        assert cores.submit(os.getpid).result() != first
