"""Threads, forks, pickles, Ctrl-C and the command."""

import hmac
import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pyarrow as pa
import pytest

import isomac

COMMAND = str(Path(sys.executable).with_name("isomac"))


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_workers_get_a_pickle_after_the_parent_used_threads(key, expected, start):
    p = isomac.Pseudonymizer(key, normalize="ssn", prefix="P", length=20, threads=2, older_keys=[b"old"])
    values = [f"-{n}" for n in range(10_000)]
    assert p.many(values)[-1] == "P" + expected("9999")[:20]
    with multiprocessing.get_context(start).Pool(1) as pool:
        assert pool.apply_async(p.many, [values]).get(120) == p.many(values)
        assert pool.apply(p.verify, ["1", "P" + hmac.digest(b"old", b"1", "sha256").hex()[:20]])


def endless_column():
    """A billion values in 100 kB."""
    one = pa.DictionaryArray.from_arrays(pa.array([0] * 100_000, pa.int8()), ["x" * 200])
    return pa.chunked_array([one] * 10_000)


@pytest.mark.parametrize(
    "work",
    [
        lambda p: p.many(itertools.repeat("x" * 200)),
        lambda p: p.many(endless_column()),
        lambda p: isomac.hmac_file(b"key", "/dev/zero"),
    ],
    ids=["iterable", "column", "file"],
)
def test_ctrl_c_stops_work_that_lets_other_threads_run(p, work):
    # The timer's thread needs the GIL to fire, so this ends only if the work releases it.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            work(p)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_the_wheel_carries_the_command():
    tag = hmac.digest(b"key", b"text", "sha256").hex()
    for command in ([COMMAND], [sys.executable, "-m", "isomac"]):
        arguments = [*command, "mac", "--key", "literal:key", "--text", "text"]
        assert subprocess.run(arguments, capture_output=True, text=True, check=True).stdout == tag + "\n"
    assert subprocess.run([*arguments, "--expect", "00" * 32], capture_output=True).returncode == 1
    assert subprocess.run([COMMAND, "--no-such-flag"], capture_output=True).returncode == 2


def test_ctrl_c_stops_the_command():
    def allow_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    arguments = [COMMAND, "mac", "--key", "literal:key"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, preexec_fn=allow_ctrl_c) as process:
        # More than a pipe holds, so the native code is reading by the time this returns.
        process.stdin.write(bytes(1 << 20))
        process.stdin.flush()
        time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT


def test_importing_needs_and_loads_no_other_package():
    code = "import isomac, sys; isomac.Pseudonymizer(b'k').many((1,)); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "isomac" in loaded
    assert not {"numpy", "pandas", "polars", "pyarrow", "typing_extensions"} & set(loaded)


def test_pandas_works_without_pyarrow(expected):
    code = """if True:
        import sys
        sys.modules["pyarrow"] = None
        import isomac, pandas
        p = isomac.Pseudonymizer(isomac.Key.passphrase("fakedata"))
        print(*(p.many(pandas.Series(column))[0] for column in (["7", None], [7, None])))
    """
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.split() == [expected("7")] * 2
