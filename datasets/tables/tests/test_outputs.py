"""An output appears whole or not at all, and no input is ever changed."""

import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from support import COMMAND, SECRET, environment, hashed, isomac, refusal

ROWS = "id,name\n" + "".join(f"{number},planted\n" for number in range(40_000))


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize("output", ["in.csv", "./in.csv", "soft.csv", "hard.csv", "key.txt", "."])
def test_an_output_that_is_an_input(output):
    Path("in.csv").write_text("name\nplanted\n")
    Path("key.txt").write_text(SECRET)
    os.symlink("in.csv", "soft.csv")
    os.link("in.csv", "hard.csv")
    assert "is the input" in refusal("table", "in.csv", "-o", output, "--all", "--key", "file:key.txt")
    assert (Path("in.csv").read_text(), Path("key.txt").read_text()) == ("name\nplanted\n", SECRET)


@pytest.mark.parametrize("redirection", ["-o in.csv < in.csv", "in.csv >> in.csv"])
def test_an_input_that_the_shell_made_the_output(redirection):
    Path("in.csv").write_text("name\nplanted\n")
    done = subprocess.run(f"'{COMMAND}' table --all {redirection}", shell=True, env=environment(), capture_output=True)
    assert (done.returncode, Path("in.csv").read_text()) == (2, "name\nplanted\n")


def test_a_killed_run_leaves_the_older_output_and_nothing_else():
    Path("out.csv").write_text("older")
    with subprocess.Popen(
        [COMMAND, "table", "-o", "out.csv", "-c", "name"], stdin=subprocess.PIPE, env=environment()
    ) as run:
        # This returns once nearly all has been read, which is several chunks into the output.
        run.stdin.write(ROWS.encode() * 3)
        run.stdin.flush()
        run.kill()
    assert (run.returncode, names(), Path("out.csv").read_text()) == (-signal.SIGKILL, ["out.csv"], "older")


@pytest.mark.parametrize("output", ["out.csv", "out.csv.gz", "out.jsonl", "out.parquet", "out.xlsx"])
def test_a_write_that_fails_as_on_a_full_disk(output):
    def allow_little():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    Path(output).write_text("older")
    rows = ROWS[: ROWS.index("\n2000,")].encode()
    message = refusal("table", "-o", output, "--all", stdin=rows, preexec_fn=allow_little, restore_signals=False)
    assert f"cannot write {output}" in message
    assert (names(), Path(output).read_text()) == ([output], "older")


def test_a_full_device():
    assert "No space left" in refusal("table", "-o", "/dev/full", "--all", stdin=b"a\nb\n")


def test_a_closed_pipe():
    Path("in.csv").write_text(ROWS)
    with subprocess.Popen(
        [COMMAND, "table", "in.csv", "--all"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment()
    ) as run:
        run.stdout.close()
        assert b"cannot write standard output" in run.stderr.read()
    assert run.returncode == 2


def test_a_replaced_output_keeps_its_permissions():
    Path("out.csv").touch(mode=0o600)
    isomac("table", "-o", "out.csv", "--all", stdin=b"a\nb\n")
    assert (Path("out.csv").stat().st_mode & 0o777, Path("out.csv").read_text()) == (0o600, f"a\n{hashed('b')}\n")


def test_progress_shows_on_a_terminal_only():
    assert b"\x1b" not in isomac("table", "-c", "id", stdin=ROWS.encode()).stderr
    screen, terminal = pty.openpty()
    command = [COMMAND, "table", "-o", "out.csv", "-c", "name"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=terminal, env=environment(TERM="xterm")) as run:
        os.close(terminal)
        os.set_blocking(screen, False)
        shown, deadline = b"", time.monotonic() + 30
        with open(screen, "rb", buffering=0) as reader:
            while b"B read" not in shown and time.monotonic() < deadline:
                time.sleep(0.05)
                shown += reader.read(4096) or b""
            run.communicate(b"name\nx\n")
    assert b"B read" in shown and run.returncode == 0
