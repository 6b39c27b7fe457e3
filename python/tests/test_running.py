"""Progress, other threads and Ctrl-C."""

import signal
import subprocess
import sys
import threading

import pytest

import errfloor
from errfloor import _native
from errfloor._spelling import spell

CODE = "product:ebch-32-21"


def test_other_threads_run_during_a_call_and_progress_can_end_it():
    has_begun, has_run = threading.Event(), threading.Event()
    threading.Thread(target=lambda: has_begun.wait() and has_run.set(), daemon=True).start()

    def watch(progress):
        has_begun.set()
        if has_run.is_set() and progress.done > 0:
            raise StopIteration

    with pytest.raises(StopIteration) as raised:
        errfloor.simulate(CODE, p=0.01, frames=1e14, progress=watch)
    assert raised.value.result.interrupted
    assert raised.value.result.points[0].frames > 0


def test_progress_shows_when_asked(capsys):
    errfloor.simulate(CODE, p=0.01, time=1.5, threads=1, progress=True)
    assert "frames, 0 failed, about" in capsys.readouterr().err
    errfloor.simulate(CODE, p=0.01, time=0.7, threads=1)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "call",
    [
        f"simulate('{CODE}', p=0.01, frames=1e14, progress=ready)",
        "simulate('g709.2', p=0.004, rare=True, time='1h', progress=ready)",
        "predict('g709.2', precision=0.001, time='1h', progress=ready)",
        f"simulate('{CODE}', p=0.01, decoder=lambda errors: (ready(), time.sleep(3600)))",
        # This one wakes while the interpreter ends.
        f"simulate('{CODE}', p=0.01, decoder=lambda errors: (ready(), [time.sleep(0.001) for _ in range(10**6)]))",
    ],
)
def test_ctrl_c_ends_a_call_and_leaves_python_working(call):
    script = f"""
import signal, time
from errfloor import *
signal.signal(signal.SIGINT, signal.default_int_handler)
def ready(*_, said=[]):
    if not said:
        said.append(True)
        print("ready", flush=True)
try:
    {call}
except KeyboardInterrupt:
    print(count(4, t=2).total)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=30)[0] == errfloor.count(4, t=2).total + "\n"
            assert child.returncode == 0
        finally:
            child.kill()


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        ("count", {"rows": 21, "t": 4}),
        ("patterns", {"rows": 7, "t": 2}),
        ("de", {"code": "g709.2", "window": 256, "p": "0.004:0.006:0.000001"}),
    ],
)
def test_a_long_calculation_is_cancelled_and_not_left_running(command, keywords):
    job = _native.Job(command, spell(keywords), [])
    while job.news()[0] is None:
        assert not job.wait(10), "it ended without telling of its progress"
    job.cancel()
    assert job.wait(30_000)
    with pytest.raises(ValueError, match="interrupted"):
        job.answer()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not fork")
def test_a_forked_child_can_call_after_its_parent():
    script = f"""
import multiprocessing
import errfloor
def work():
    errfloor.floor('{CODE}', p=[0.004, 0.008]).save("floor.csv")
    errfloor.patterns(3, t=2, show=True)
    errfloor.simulate('{CODE}', p=0.08, frames=100)
work()
child = multiprocessing.get_context("fork").Process(target=work)
child.start()
child.join(30)
print(child.exitcode)
child.kill()
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "0\n"
