import io
import shutil

import pydicom
import pytest
from pydicom.data import get_testdata_file

import isomac
from isomac import dicom


@pytest.fixture
def scan(tmp_path):
    (tmp_path / "in").mkdir()
    return shutil.copyfile(get_testdata_file("CT_small.dcm", download=False), tmp_path / "in/ct.dcm")


def test_a_folder_a_file_and_bytes_agree(key, scan, tmp_path):
    (tmp_path / "in/notes.txt").write_text("not DICOM")
    summary = dicom.deidentify(key, scan.parent, tmp_path / "out", retain="modified-dates")
    assert (summary.files, summary.written, summary.quarantined) == (2, 1, 1)
    one = dicom.deidentify_file(key, scan, tmp_path / "one.dcm", retain=["modified-dates"])
    data = dicom.deidentify_bytes(key, bytearray(scan.read_bytes()), retain=("modified-dates",))
    assert data == (tmp_path / "one.dcm").read_bytes() == next((tmp_path / "out").rglob("*.dcm")).read_bytes()

    before, after = pydicom.dcmread(scan), pydicom.dcmread(io.BytesIO(data))
    assert after.PatientID == isomac.Pseudonymizer(key, normalize="trim", domain="patient-id")(before.PatientID)
    assert after.SOPInstanceUID == one.instance_uid == isomac.uid(key, before.SOPInstanceUID)
    assert after.PixelData == before.PixelData
    assert dicom.validate(tmp_path / "out")


def test_validation_is_false_on_a_finding(scan):
    validation = dicom.validate(scan.parent)
    assert not validation
    assert any("0010,0010" in (finding.tag or "") for finding in validation.findings)


def test_what_would_be_quarantined_is_an_error(key, scan):
    with pytest.raises(isomac.InputError):
        dicom.deidentify_bytes(key, scan.read_bytes()[:2000])
    with pytest.raises(isomac.Error) as caught:
        dicom.deidentify_bytes(key, scan.read_bytes(), modalities="MR")
    assert caught.value.code == "unsafe_output"


def test_an_allow_list(scan, tmp_path):
    dataset = pydicom.dcmread(scan)
    dataset.AccessionNumber = "INV1"
    dataset.save_as(scan)
    (tmp_path / "links.csv").write_text("invitation;serial\nINV1;S9\n")
    (tmp_path / "allowed.csv").write_text('"0008,0060"\n')
    files = [tmp_path / name for name in ("in", "out", "links.csv", "allowed.csv")]
    summary = dicom.allowlist(*files, links_delimiter=";", links_skip_first_line=True, quarantine=tmp_path / "held")
    written = pydicom.dcmread(next((tmp_path / "out/S9").iterdir()))
    assert (summary.written, written.AccessionNumber, written.Modality, written.PatientName) == (1, "S9", "CT", "")
    assert dicom.validate(tmp_path / "out", tmp_path / "allowed.csv")
