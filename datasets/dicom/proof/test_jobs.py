"""Folder jobs: where things go, and what a rerun or a kill does."""

import fcntl
import os
import pty
import select
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from build import DEFLATED, dicom, header, image
from formulas import pseudonym, shifted, uid

EXAMPLE = Path(__file__).parents[3] / "examples/dicom/join.py"
MODES = {"deidentify": [], "allowlist": ["links.csv", "allowed.csv"]}


@pytest.fixture(params=MODES)
def job(work, request):
    """The arguments of either mode, given its two folders."""
    (work.root / "links.csv").write_text("ACC001,s1\n")
    (work.root / "allowed.csv").write_text("0020,0013\n")
    return lambda source="in", out="out": ["dicom", request.param, source, out, *MODES[request.param]]


def add_series(work, count):
    for number in range(count):
        work.add(f"{number:04}.dcm", image(SOPInstanceUID=f"1.2.{number}", InstanceNumber=str(number)))


def test_two_files_with_one_uid_both_survive(work):
    for name, pixels in [("a", b"AAAA"), ("b", b"BBBB"), ("c", b"AAAA"), ("d", b"BBBB")]:
        work.add(name, image(PixelData=pixels))
    summary = work.deidentify()
    assert (summary["written"], summary["duplicates"], len(summary["warnings"])) == (2, 2, 1)
    stem = uid("1.2.3.4.5")
    assert [work.output_of(name).name for name in "abcd"] == [f"{stem}.dcm", f"{stem}-2.dcm"] * 2
    assert [work.read(name).PixelData for name in "ab"] == [b"AAAA", b"BBBB"]
    again = work.deidentify()
    assert (again["written"], again["already_done"], again["duplicates"]) == (0, 2, 2)


def test_a_rerun_recognizes_a_deflated_output(work):
    work.add("a", dicom(image(), DEFLATED))
    assert (work.deidentify()["written"], work.deidentify()["already_done"]) == (1, 1)


def test_a_rerun_with_other_options_warns_of_the_old_files(work):
    work.one(image(), "--retain", "full-dates")
    assert "not from this input with these options: 1" in work.deidentify()["warnings"][0]


def test_the_number_of_threads_changes_nothing(work, job):
    add_series(work, 40)
    work.add("0007b.dcm", image(SOPInstanceUID="1.2.7", PixelData=b"else"))
    work.run(*job(out="one"), "--threads", "1")
    work.run(*job(out="many"), "--threads", "8")
    assert len(work.files("one")) == 41
    assert work.files("one") == work.files("many")


def test_a_killed_job_leaves_whole_files_and_resumes(work, job):
    add_series(work, 600)
    work.run(*job(out="whole"))
    whole = work.files("whole")
    with subprocess.Popen([work.command, *job()], cwd=work.root, env=work.environment) as process:
        while process.poll() is None and not any(work.output.rglob("*.dcm")):
            time.sleep(0.001)
        process.kill()
    left = {name: content for name, content in work.files().items() if not name.endswith(".partial")}
    assert left and left.items() <= whole.items()

    # Other threads may leave gaps, and other systems a hidden partial file.
    (work.output / min(left)).unlink()
    (work.output / ".isomac-x.partial").write_bytes(b"half")
    work.run(*job())
    assert work.files() == whole
    assert sum(row["status"] == "already-done" for row in work.report().values()) == len(left) - 1


@pytest.mark.parametrize(
    ("out", "flags"),
    [
        ("in", []),
        ("in/out", []),
        ("link/out", []),
        ("new/../in/out", []),
        (".", []),
        ("out", ["--quarantine", "in/held"]),
        ("out", ["--quarantine", "out/held"]),
        ("out", ["--report", "out/report.csv"]),
        ("out", ["--report", "in/a"]),
    ],
)
def test_folders_that_overlap_are_refused(work, job, out, flags):
    work.add("a", image())
    (work.root / "link").symlink_to("in")
    before = sorted(work.root.rglob("*"))
    assert "is inside" in work.run(*job(out=out), *flags, status=2).stderr
    assert sorted(work.root.rglob("*")) == before


def test_quarantined_files_of_one_name_stay_apart(work, job):
    work.add("a/scan.dcm", b"first")
    work.add("b/scan.dcm", b"second")
    work.run(*job(), "-q", "held")
    work.add("a/scan.dcm", b"third")
    work.run(*job(), "-q", "held")
    assert work.files("held") == {"a/scan.dcm": b"first", "b/scan.dcm": b"second", "a/scan-2.dcm": b"third"}
    assert [(work.root / name).stat().st_mode & 0o077 for name in ("held", "out-report.csv")] == [0, 0]


def test_the_report_has_a_row_for_everything_and_the_messages_name_nothing(work, job):
    work.add("=Doe.dcm", image())
    work.add(".Doe", image())
    work.add("DICOMDIR", dicom({"DirectoryRecordSequence": [{"PatientName": "Doe"}]}))
    work.add("Doe.txt", b"notes")
    os.mkfifo(work.input / "pipe")
    (work.input / "loop").symlink_to(".")
    (work.input / "broken").symlink_to("nowhere")
    done = work.run(*job())
    assert "Doe" not in done.stdout + done.stderr
    assert {name: (row["status"], row["reason"]) for name, row in work.report().items()} == {
        "./=Doe.dcm": ("written", ""),
        ".Doe": ("skipped", "hidden"),
        "DICOMDIR": ("skipped", "dicomdir"),
        "Doe.txt": ("quarantined", "not-dicom"),
        "pipe": ("skipped", "not-a-file"),
        "loop": ("skipped", "not-a-file"),
        "broken": ("quarantined", "unreadable"),
    }
    assert len(work.files()) == 1


def test_the_report_quotes_awkward_names(work):
    names = ["a,b", 'say "a"', "two\nlines", "two\rlines"]
    for name in names:
        work.add(name, b"notes")
    work.deidentify()
    assert {name: row["output"] for name, row in work.report().items()} == {name: name for name in names}


def test_the_report_cannot_replace_the_key(work, job):
    key = work.root / "study.key"
    key.write_text("a key that has no copy")
    assert "choose another" in work.run(*job(), "--key", "file:study.key", "--report", "study.key", status=2).stderr
    assert key.read_text() == "a key that has no copy"


def test_progress_shows_on_a_terminal_only(work, job):
    add_series(work, 400)
    assert "\x1b" not in work.run(*job()).stderr

    # The report overfills a pipe that is not read yet, so the job waits at its end for the bar to be seen.
    os.mkfifo(work.root / "pipe")
    screen, terminal = pty.openpty()
    command, environment = [work.command, *job(), "--report", "pipe"], {**work.environment, "TERM": "xterm"}
    with open(os.open(work.root / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as report:
        fcntl.fcntl(report, fcntl.F_SETPIPE_SZ, 4096)
        with subprocess.Popen(command, cwd=work.root, env=environment, stderr=terminal) as process:
            shown = b""
            while b"400/400 files" not in shown and len(shown) < 1 << 19 and select.select([screen], [], [], 60)[0]:
                shown += os.read(screen, 4096)
            os.set_blocking(report.fileno(), True)
            report.read()
    os.close(screen)
    os.close(terminal)
    assert b"400/400 files" in shown and process.returncode == 0


def test_a_missing_input_is_an_error(work, job):
    assert "nowhere" in work.run(*job(source="nowhere"), status=2).stderr
    assert not work.output.exists()


def test_pixel_data_never_enters_memory(work):
    size = 300 << 20
    path = work.add("large", dicom(image(PixelData=None)) + header(0x7FE00010, "OW", size, True, "<"))
    os.truncate(path, path.stat().st_size + size)
    # A child starts with its parent's peak, so a small program stands between.
    measure = ["time", "--format=%M", work.command, "dicom", "deidentify", "in", "out"]
    done = subprocess.run(measure, cwd=work.root, env=work.environment, capture_output=True, text=True, check=True)
    assert work.output_of("large").stat().st_size > size
    shutil.rmtree(work.output)
    assert int(done.stderr.splitlines()[-1]) < 100_000


def test_a_table_joins_to_the_images_with_intervals_intact(work):
    environment = {**work.environment, "PATH": f"{Path(work.command).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run([sys.executable, EXAMPLE], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines() == [
        f"{pseudonym(patient)[:12]}: scanned on {shifted(date, patient)}, {days} days after admission"
        for patient, date, days in [("MRN-1001", "20240301", 3), ("MRN-Å002", "20240105", 12)]
    ]
