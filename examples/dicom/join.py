"""De-identifies images and a table apart, under one key, and joins them afterwards.

Needs pydicom, the isomac command on PATH, and a secret in ISOMAC_KEY.
"""

import csv
import subprocess
import tempfile
from datetime import datetime
from pathlib import Path

import pydicom
from pydicom import examples
from pydicom.uid import generate_uid

HERE = Path(__file__).resolve().parent
SCANS = {"MRN-1001": "20240301", "MRN-Å002": "20240105"}


def make_scans(folder: Path) -> None:
    folder.mkdir()
    for patient, date in SCANS.items():
        scan = examples.ct
        scan.PatientID, scan.StudyDate = patient, date
        scan.StudyInstanceUID, scan.SeriesInstanceUID, scan.SOPInstanceUID = (generate_uid() for _ in range(3))
        scan.save_as(folder / f"{date}.dcm")


def deidentify(work: Path) -> None:
    images = ["isomac", "dicom", "deidentify", "scans", "images", "--retain", "modified-dates"]
    table = ["isomac", "table", f"{HERE}/admissions.csv", "-o", "admissions.csv", "--rules", f"{HERE}/rules.toml"]
    for command in (images, table):
        subprocess.run(command, cwd=work, check=True)


def join(work: Path) -> None:
    """What the recipient does, with no key and no mapping."""
    scans = {scan.PatientID: scan for scan in map(pydicom.dcmread, (work / "images").rglob("*.dcm"))}
    with open(work / "admissions.csv", newline="", encoding="utf-8") as table:
        for row in csv.DictReader(table):
            scanned = scans[row["mrn"]].StudyDate
            days = (datetime.strptime(scanned, "%Y%m%d") - datetime.fromisoformat(row["admitted"])).days
            print(f"{row['mrn'][:12]}: scanned on {scanned}, {days} days after admission")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        make_scans(Path(temporary, "scans"))
        deidentify(Path(temporary))
        join(Path(temporary))
