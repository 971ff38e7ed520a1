"""What is never passed on, and that the run goes on without it."""

import pytest
from build import DEFLATED, IMPLICIT, JPEG, Fragments, dicom, element, file_start, image


def nested(depth):
    data_set = {"PatientName": "Doe^Jane"}
    for _ in range(depth):
        data_set = {"ReferencedSeriesSequence": [data_set]}
    return data_set


def jpeg(segment):
    return dicom(image(PixelData=("OB", Fragments([b"", b"\xff\xd8" + segment + b"\xff\xda\0\2\xff\xd9"]))), JPEG)


JFIF = b"\xff\xe0\0\6JFIF"
REFUSED = {
    "empty": (b"", "not-dicom"),
    "text": (b"Doe, Jane" * 30, "not-dicom"),
    "only meta": (file_start(), "malformed"),
    "cut pixels": (dicom(image())[:-2], "malformed"),
    "cut fragment": (jpeg(JFIF)[:-10], "malformed"),
    "no delimiter": (jpeg(JFIF)[:-8], "malformed"),
    "cut deflate": (dicom(image(), DEFLATED)[:-1], "malformed"),
    "trailing text": (dicom(image()) + b"Doe^Jane Doe", "malformed"),
    "twice": (dicom(image(BurnedInAnnotation="NO")) + element(0x00280301, "YES"), "malformed"),
    "broken UN": (dicom(image(ReferencedSeriesSequence=("UN", "Doe^Jane"))), "malformed"),
    "undecodable ID": (dicom(image(SpecificCharacterSet="ISO_IR 192", PatientID=b"M\xfc")), "malformed"),
    "no UID": (dicom(image(SOPInstanceUID=None)), "malformed"),
    "deep": (dicom(image(nested(65))), "limit"),
    "deep delimited": (dicom(image(nested(65)), IMPLICIT, delimited=True), "limit"),
    "private syntax": (dicom(image(), "1.2.840.113619.5.2"), "unsupported"),
    "JPIP": (dicom(image(), "1.2.840.10008.1.2.4.94"), "unsupported"),
    "ultrasound": (dicom(image(Modality="US")), "modality"),
    "two modalities": (dicom(image(Modality="CT\\US")), "modality"),
    "no modality": (dicom(image(Modality=None)), "modality"),
    "annotation": (dicom(image(BurnedInAnnotation="yes")), "burned-in"),
    "annotation Y": (dicom(image(BurnedInAnnotation="Y")), "burned-in"),
    "protocol": (dicom(image(SeriesDescription="PATIENT Protocol")), "burned-in"),
    "save": (dicom(image(SeriesDescription="Screen Save")), "burned-in"),
    "image type": (dicom(image(ImageType="DERIVED\\SECONDARY\\SCREEN SAVE")), "burned-in"),
    "maker": (dicom(image(Manufacturer="North American Imaging, Inc.")), "burned-in"),
    "other maker": (dicom(image(Manufacturer="PACSGEAR")), "burned-in"),
    "model": (dicom(image(ManufacturerModelName="The DICOM Box")), "burned-in"),
    "overlay in pixels": (dicom(image({0x60000100: ("US", 16), 0x60000102: ("US", 12)})), "burned-in"),
    "Exif": (jpeg(JFIF + b"\xff\xe1\0\6Exif"), "burned-in"),
}


def test_each_bad_file_is_quarantined_with_its_reason(work):
    for name, (content, _) in REFUSED.items():
        work.add(name, content)
    work.add("good", dicom(image(nested(64))))
    work.add("good JPEG", jpeg(JFIF + b"\xfe\xff\xdd\xe0\0\0\0\0"))
    assert work.deidentify()["written"] == 2
    reasons = {name: row["reason"] for name, row in work.report().items() if row["status"] == "quarantined"}
    assert reasons == {name: reason for name, (_, reason) in REFUSED.items()}
    assert work.files("out-quarantine") == {name: content for name, (content, _) in REFUSED.items()}
    assert "Jane" not in (work.root / "out-report.csv").read_text()
    assert work.read("good JPEG").PixelData.endswith(b"\xfe\xff\xdd\xe0\0\0\0\0\xff\xda\0\2\xff\xd9")


@pytest.mark.parametrize(
    ("modalities", "passed"),
    [("all", {"ultrasound", "two modalities", "no modality"}), ("us,ct", {"ultrasound", "two modalities"})],
)
def test_modalities_lift_only_their_own_rule(work, modalities, passed):
    for name, (content, _) in REFUSED.items():
        work.add(name, content)
    work.deidentify("--modalities", modalities)
    assert {name for name, row in work.report().items() if row["status"] != "quarantined"} == passed
