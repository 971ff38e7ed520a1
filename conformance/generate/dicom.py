"""Writes the vectors of DICOM jobs. pydicom writes the inputs; what must come out follows from the profile's
actions and the formulas in conformance/oracles."""

from __future__ import annotations

import datetime
import io
from collections.abc import Iterator
from typing import Any

import formulas
from base import write
from job_cases import KEY, SECRET, Case, Refused, job
from pydicom import Dataset, FileMetaDataset, uid

NAME, PATIENT, HOSPITAL, PROTOCOL, MAKER = "DEER^JOHNY", "P-17", "GENERAL HOSPITAL", "HEAD ROUTINE", "SCANNER WORKS"
STUDY, SERIES, INSTANCE = (formulas.uid(SECRET.encode(), f"1.2.3.4.{number}") for number in (1, 2, 3))
WRITTEN = f"out/{STUDY}/{SERIES}/{INSTANCE}.dcm"
PSEUDONYM = formulas.pseudonym(SECRET.encode(), PATIENT, "trim", "patient-id")


def image(modality: str = "CT", **more: Any) -> bytes:
    data = Dataset()
    data.SOPClassUID, data.SOPInstanceUID = uid.CTImageStorage, "1.2.3.4.3"
    data.StudyInstanceUID, data.SeriesInstanceUID = "1.2.3.4.1", "1.2.3.4.2"
    data.PatientName, data.PatientID, data.AccessionNumber, data.StudyDate = NAME, PATIENT, "INVITED1", "20240229"
    data.Modality, data.InstitutionName, data.ProtocolName, data.Manufacturer = modality, HOSPITAL, PROTOCOL, MAKER
    data.update(more)
    data.file_meta = FileMetaDataset()
    data.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian
    # pydicom would write its own version here, and so change the vectors with each release.
    data.file_meta.ImplementationClassUID, data.file_meta.ImplementationVersionName = "1.2.3.4", "TEST"
    file = io.BytesIO()
    data.save_as(file, enforce_file_format=True)
    return file.getvalue()


def profile() -> Iterator[Case]:
    basic = {"holds": [PSEUDONYM, STUDY, MAKER], "lacks": [NAME, PATIENT, HOSPITAL, PROTOCOL, "20240229", "1.2.3.4.3"]}
    shifted = datetime.date(2024, 2, 29) + datetime.timedelta(formulas.date_shift(SECRET.encode(), PATIENT) or 0)
    options = {"retain": ["modified-dates", "institution"], "keep": ["ProtocolName"], "remove": ["0008,0070"]}
    options["modalities"] = ["PT"]
    chosen = {"holds": [shifted.strftime("%Y%m%d"), HOSPITAL, PROTOCOL], "lacks": [NAME, MAKER, "20240229"]}

    one = {"key": KEY, "input": "a.dcm", "output": "b.dcm"}
    result = {"output": "b.dcm", "study_uid": STUDY, "series_uid": SERIES, "instance_uid": INSTANCE}
    yield job("one file", "dicom_deidentify_file", one, {"a.dcm": image()}, result, {"b.dcm": basic})
    yield job(
        "one file, with options",
        "dicom_deidentify_file",
        one | options,
        {"a.dcm": image("PT")},
        result,
        {"b.dcm": chosen},
    )
    for name, data, code in [("an ultrasound", image("US"), "unsafe_output"), ("no DICOM", "notes", "malformed_input")]:
        yield job(f"one file: {name}", "dicom_deidentify_file", one, {"a.dcm": data}, Refused(code), {"b.dcm": None})

    folder = {"key": KEY, "input": "in", "output": "out"}
    files = {"in/ct.dcm": image(), "in/copy.dcm": image(), "in/us.dcm": image("US", SOPInstanceUID="1.2.3.4.4")}
    counts = {"files": 3, "written": 1, "already_done": 0, "duplicates": 1, "quarantined": 1, "skipped": 0}
    outputs = {WRITTEN: basic, "held/us.dcm": {"holds": [NAME], "lacks": []}}
    outputs["list.csv"] = {"holds": ["us.dcm", INSTANCE], "lacks": [NAME]}
    places = {"quarantine": "held", "report": "list.csv", "threads": 1}
    yield job("a folder", "dicom_deidentify", folder | places, files, counts, outputs)
    files = {"in/pet.dcm": image("PT")}
    yield job("a folder, with options", "dicom_deidentify", folder | options, files, {"written": 1}, {WRITTEN: chosen})


def releasing() -> Iterator[Case]:
    capture = image(SOPClassUID=uid.SecondaryCaptureImageStorage, BitsAllocated=8, PixelData=b"\0\0")
    written, release = {"holds": [PSEUDONYM], "lacks": [NAME, PATIENT]}, {"release": ["1.2.3.4.2"]}
    one = {"key": KEY, "input": "a.dcm", "output": "b.dcm"}
    refused = Refused("unsafe_output")
    yield job("a screen capture", "dicom_deidentify_file", one, {"a.dcm": capture}, refused, {"b.dcm": None})
    yield job("a released file", "dicom_deidentify_file", one | release, {"a.dcm": capture}, {}, {"b.dcm": written})

    files: dict[str, str | bytes] = {"in/a.dcm": capture}
    folder, counts = {"input": "in", "output": "out", **release}, {"written": 1, "released": 1, "quarantined": 0}
    outputs = {WRITTEN: written, "walk.csv": {"holds": [f"{PATIENT},{PSEUDONYM}"], "lacks": [NAME]}}
    given = folder | {"key": KEY, "crosswalk": "walk.csv"}
    yield job("a released series, and a crosswalk", "dicom_deidentify", given, files, counts, outputs)
    files = files | {"links.csv": "INVITED1,SERIAL01\n", "allowed.csv": '"0008,0080"\n'}
    given = folder | {"links": "links.csv", "allowed": "allowed.csv"}
    yield job("a released series, by an allow-list", "dicom_allowlist", given, files, counts, {})


def allow_list() -> Iterator[Case]:
    given: dict[str, Any] = {"input": "in", "output": "out", "links": "links.csv", "allowed": "allowed.csv"}
    files = {"in/ct.dcm": image(), "links.csv": "INVITED1,SERIAL01\n", "allowed.csv": '"0008,0080"\n'}
    kept = {"holds": ["SERIAL01", HOSPITAL], "lacks": [NAME, PATIENT, PROTOCOL, "INVITED1", "1.2.3.4.1", STUDY]}
    yield job("an allow-list", "dicom_allowlist", given, files, {"written": 1}, {"out/SERIAL01/1.dcm": kept})

    given = given | {"key": KEY, "links_delimiter": "|", "links_skip_first_line": True, "allowed_skip_first_line": True}
    given |= {"modalities": ["PT"], "quarantine": "held", "report": "list.csv", "threads": 1}
    files = {"in/pet.dcm": image("PT"), "in/unlinked.dcm": image("PT", AccessionNumber="OTHER")}
    files |= {"links.csv": "invited|serial?\nINVITED1|SERIAL01\n", "allowed.csv": 'tag\n"0008,0080"\n'}
    outputs = {"out/SERIAL01/1.dcm": {"holds": ["SERIAL01", HOSPITAL, STUDY], "lacks": [NAME, "1.2.3.4.1"]}}
    outputs |= {"held/unlinked.dcm": {"holds": [NAME], "lacks": []}, "list.csv": {"holds": ["no-link"], "lacks": []}}
    counts = {"written": 1, "quarantined": 1, "reasons": {"no-link": 1}}
    yield job("an allow-list, with options", "dicom_allowlist", given, files, counts, outputs)


def checking() -> Iterator[Case]:
    def clean(**more: Any) -> bytes:
        """What the profile leaves of an image, written by hand."""
        uids = {"StudyInstanceUID": STUDY, "SeriesInstanceUID": SERIES, "SOPInstanceUID": INSTANCE}
        emptied = {"PatientName": "", "PatientID": PSEUDONYM, "AccessionNumber": "", "StudyDate": ""}
        return image(PatientIdentityRemoved="YES", **uids | emptied | more)

    def check(name: str, files: dict[str, Any], *findings: dict[str, str], **options: Any) -> Case:
        result = {"files": 1, "findings": list(findings)}
        return job(f"validate: {name}", "dicom_validate", {"input": "in", **options}, files, result, {})

    hospital = {"file": "a.dcm", "tag": "(0008,0080)", "name": "InstitutionName"}
    protocol = {"file": "a.dcm", "tag": "(0018,1030)", "name": "ProtocolName"}
    yield check("what the profile removes", {"in/a.dcm": clean()}, hospital, protocol, threads=1)
    yield check("what was kept on purpose", {"in/a.dcm": clean()}, retain=["institution"], keep=["ProtocolName"])
    listed = (
        "SOPClassUID SOPInstanceUID StudyInstanceUID SeriesInstanceUID PatientID Modality Manufacturer ProtocolName"
    )
    files = {"in/a.dcm": clean(), "allowed.csv": "\n".join(["tag", *listed.split()])}
    yield check("an allow-list", files, hospital, allowed="allowed.csv", allowed_skip_first_line=True)


if __name__ == "__main__":
    write(
        "dicom",
        "DICOM jobs: the profile, allow-lists and checks, with every option.",
        profile(),
        releasing(),
        allow_list(),
        checking(),
    )
