"""Runs every file that pydicom ships, and has three other programs read the outputs."""

import re
import shutil
import subprocess
from pathlib import Path

import pydicom
import pytest
from conftest import Work

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DATA = Path(pydicom.__file__).parent / "data"
NAMES = sorted(str(path.relative_to(DATA)) for path in DATA.rglob("*") if path.is_file() and path.suffix != ".pyc")
KEPT = ["Rows", "Columns", "Modality", "Manufacturer", "ImageType", "PixelSpacing", "ImagePositionPatient", "PixelData"]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    work = Work(tmp_path_factory.mktemp("samples"))
    shutil.copytree(DATA, work.input, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.pyc"))
    work.deidentify("--modalities", "all")
    return work


def dcmdump(*paths):
    return subprocess.run(["dcmdump", *paths], capture_output=True)


def named(samples, *statuses):
    return [name for name, row in samples.report().items() if row["status"] in statuses]


def test_the_report_accounts_for_every_file(samples):
    assert sorted(samples.report()) == NAMES
    assert len(named(samples, "written")) == len(samples.files()) > 120
    assert sorted(named(samples, "quarantined")) == sorted(samples.files("out-quarantine"))


def test_every_output_opens_with_the_same_pixels(samples):
    for name in named(samples, "written", "duplicate"):
        before, after = pydicom.dcmread(DATA / name, force=True), samples.read(name)
        assert not any(element.is_private for element in after.iterall()), name
        assert [after.get(keyword) for keyword in KEPT] == [before.get(keyword) for keyword in KEPT], name
        assert not after.get("PatientName"), name
    dumped = dcmdump(*(samples.output / name for name in samples.files()))
    assert dumped.returncode == 0, dumped.stderr
    assert b"E: " not in dumped.stderr
    samples.run("dicom", "validate", "out")


def is_true(name, row):
    path = DATA / name
    if row["reason"] == "not-dicom" or "truncated" in row["detail"]:
        return dcmdump(path).returncode != 0
    data_set = pydicom.dcmread(path, force=True)
    if row["reason"] == "dicomdir":
        return "DirectoryRecordSequence" in data_set
    if "no SOP Instance UID" in row["detail"]:
        return not data_set.get("SOPInstanceUID") and not data_set.file_meta.get("MediaStorageSOPInstanceUID")
    if "Secondary Capture" in row["detail"]:
        return "Secondary Capture" in (data_set.get("SOPClassUID") or data_set.file_meta.MediaStorageSOPClassUID).name
    if "ultrasound" in row["detail"]:
        return data_set.Modality in ("US", "OT") and data_set.get("BurnedInAnnotation") != "NO"
    if "BurnedInAnnotation" in row["detail"]:
        return data_set.BurnedInAnnotation == "YES"
    return False


def test_every_file_that_is_held_back_is_so_for_a_true_reason(samples):
    report = samples.report()
    held = named(samples, "quarantined", "skipped")
    assert {"test_files/MR_truncated.dcm", "test_files/rtplan_truncated.dcm"} <= set(held)
    assert [report[name] for name in held if not is_true(name, report[name])] == []


def errors(path):
    said = subprocess.run(["dciodvfy", path], capture_output=True).stderr.decode("latin-1")
    return {re.sub(r"\d+(\.\d+){2,}", "UID", line) for line in said.splitlines() if line.startswith("Error")}


@pytest.mark.parametrize(
    "retain", ["", "modified-dates,device,institution,patient-characteristics,safe-private,descriptors"]
)
def test_dciodvfy_finds_no_new_error_in_ct_and_mr(work, retain):
    shutil.copytree(DATA / "test_files", work.input, dirs_exist_ok=True)
    work.deidentify("--retain", retain)
    written = named(work, "written")
    assert {"CT_small.dcm", "MR_small.dcm"} <= set(written)
    new = {name: errors(work.output_of(name)) - errors(work.input / name) for name in written}
    assert {name: lines for name, lines in new.items() if lines} == {}
