"""Plants a marker wherever an identifier could be, and looks for it in the output's bytes and paths."""

import re
import struct
import subprocess
import zlib
from pathlib import Path

import pytest
from build import BIG_ENDIAN, CT, DEFLATED, ENHANCED_CT, EXPLICIT, IMPLICIT, dicom, element, encode, image, item
from dicomanonymizer.dicom_anonymization_databases import dicomfields_2026c as peer
from pydicom.datadict import DicomDictionary

# One number marks the VRs that cannot hold letters.
MARKERS = [b"SECRET", b"1987"]
BY_VR = {
    "DA": "19870605",
    "DT": "19870605043210",
    "TM": "043210.1987",
    "UI": "1.2.3.19870605",
    "DS": "1987",
    "IS": "1987",
    "AS": b"1987",
}
OUR_TABLE = (Path(__file__).parents[1] / "src/profile/standard.txt").read_text(encoding="utf-8")
PEER_TAGS = {tag[0] << 16 | tag[1] for tag in peer.ALL_TAGS if len(tag) == 2}
TABLE_TAGS = PEER_TAGS | {int(tag, 16) for tag in re.findall(r"\b[0-9A-F]{8}\b", OUR_TABLE)}
NEWER_SEQUENCES = {0x00081301, 0x00081302, 0x00081303, 0x00081304} | {
    0x00100000 + number for number in (0x11, 0x14, 0x15, 0x41, 0x43, 0x44, 0x46)
}
EVERY_OPTION = "full-dates,uids,device,institution,patient-characteristics,safe-private,descriptors"
REFERENCES = {0x00081140, 0x00082112}


def vr_of(tag):
    """Attributes newer than pydicom's dictionary go as UN, as an older system would pass them on."""
    return DicomDictionary[tag][0][-2:] if tag in DicomDictionary else "UN"


def marked(tag):
    vr = vr_of(tag)
    if vr != "SQ" and tag not in NEWER_SEQUENCES:
        return vr, BY_VR.get(vr, "SECRET  ")
    inside = {"PatientName": "SECRET^Name", "ReferencedSOPInstanceUID": BY_VR["UI"], "TextValue": "SECRET"}
    if tag not in REFERENCES:
        # No rule is about these: they must go because their sequence does.
        inside |= {"CodeMeaning": "SECRET2", "NumericValue": "1987", "BodyPartExamined": "SECRET"}
    return vr, [inside, inside]


def everything():
    planted = {tag: marked(tag) for tag in TABLE_TAGS if tag >> 16 >= 8}
    unlisted = {"PN", "DA", "DT", "TM", "AE"}
    planted |= {tag: marked(tag) for tag, entry in DicomDictionary.items() if entry[0] in unlisted and tag >> 16 >= 8}
    return planted | {
        0x00041500: ("CS", "SECRET"),
        0x00090010: ("LO", "SECRET"),
        0x00091001: ("LO", "SECRET"),
        0x00091002: ("SQ", [{"Manufacturer": "SECRET2"}]),
        0x00081167: ("UI", BY_VR["UI"]),
        0x00081190: ("UR", "https://pacs.example/studies/1.2.3.19870605"),
        0x00100033: ("LO", "1987"),
        0x0010FFF0: ("LO", "SECRET2"),
        0x0040A160: ("UT", "SECRET2"),
        0x00420010: ("ST", "SECRET2"),
        0x04000500: ("SQ", [{"EncryptedContent": b"SECRET"}]),
        0x50003000: ("OB", b"SECRET"),
        0x60020022: ("LO", "SECRET2"),
        0x60023000: ("OB", b"SECRET"),
        0x60024000: ("LT", "SECRET2"),
    }


def whole_text(content, syntax):
    if syntax != DEFLATED:
        return content
    start = 144 + struct.unpack_from("<I", content, 140)[0]
    return content[:start] + zlib.decompress(content[start:], -15)


def assert_no_marker(work, syntax=EXPLICIT):
    files = work.files()
    assert files
    for path, content in files.items():
        # A keyed UID or a pseudonym may hold any four digits by chance.
        text = re.sub(rb"2\.25\.\d{30,39}|[0-9a-f]{64}", b"", path.encode() + whole_text(content, syntax))
        for marker in MARKERS:
            assert marker not in text, text[max(text.find(marker) - 40, 0) :][:80]


def test_the_table_agrees_with_another_extraction():
    ours = {}
    for code, tags in re.findall(r"^\[(\S+?)(?: .*)?\]\n([^[]*)", OUR_TABLE, re.MULTILINE):
        ours |= {int(tag, 16): code for tag in tags.split()}
    theirs = {}
    for code in set(ours.values()):
        tags = getattr(peer, code.replace("/", "_").replace("*", "_STAR") + "_TAGS")
        theirs |= {tag[0] << 16 | tag[1]: code for tag in tags if len(tag) == 2}
    assert (len(ours), len(theirs)) == (653, 652)
    assert theirs.items() <= ours.items()


@pytest.mark.parametrize("sop_class", [CT, ENHANCED_CT])
@pytest.mark.parametrize("delimited", [False, True])
@pytest.mark.parametrize("syntax", [IMPLICIT, EXPLICIT, BIG_ENDIAN, DEFLATED])
def test_no_marker_survives_at_any_depth(work, syntax, delimited, sop_class):
    deeper = {"ReferencedSeriesSequence": [{"ReferencedInstanceSequence": [everything()]}]}
    places = {
        "SharedFunctionalGroupsSequence": [everything() | deeper],
        "ContributingEquipmentSequence": ("UN", [everything() | deeper]),
        "DeidentificationMethod": "SECRET2",
        "SOPClassUID": sop_class,
    }
    meta = {
        "MediaStorageSOPInstanceUID": BY_VR["UI"],
        "ImplementationVersionName": "SECRET",
        "SourceApplicationEntityTitle": "SECRET",
        "PrivateInformation": b"SECRET",
    }
    content = dicom(image(everything() | places), syntax, delimited, preamble=b"SECRET", meta=meta)
    assert whole_text(content, syntax).count(b"SECRET") > 2000
    work.add("SECRET/SECRET 1987.dcm", content)
    assert work.deidentify()["written"] == 1
    assert_no_marker(work, syntax)

    output = work.read("SECRET/SECRET 1987.dcm")
    assert output.file_meta.TransferSyntaxUID == syntax
    assert output.SharedFunctionalGroupsSequence[0].ReferencedSeriesSequence[0].ReferencedInstanceSequence
    subprocess.run(["dcmdump", output.filename], check=True, capture_output=True)
    work.run("dicom", "validate", "out")


def test_no_marker_survives_the_options_for_research(work):
    """Each text attribute on the safe list holds the patient's name, and so does each descriptor."""
    planted = {}
    lists = (Path(__file__).parents[1] / "src/private").glob("*.txt")
    blocks = re.findall(r"^\[(\w{4}) (.*)\]\n([^[]*)", "".join(path.read_text("utf-8") for path in lists), re.MULTILINE)
    for block, (group, creator, entries) in enumerate(blocks, 0x10):
        planted[int(group, 16) << 16 | block] = ("LO", creator)
        for low, vr in re.findall(r"\b([0-9A-F]{2}):([\w-]+)", entries):
            value = [{"OperatorsName": "SECRET"}] if vr == "SQ" else BY_VR["UI"] if vr == "UI" else "SECRET  "
            planted[int(group, 16) << 16 | block << 8 | int(low, 16)] = ("UN", value)
    assert len(planted) > 500
    work.add("one.dcm", dicom(image(everything() | planted), IMPLICIT))
    assert work.deidentify("--retain", "safe-private,descriptors")["written"] == 1
    assert_no_marker(work)


def test_names_stay_out_whatever_is_retained(work):
    names = {tag: value for tag, value in everything().items() if value[0] in ("PN", "AE")}
    nested = {"ReferencedStudySequence": [names], "InstitutionCodeSequence": [names], "UDISequence": [names]}
    work.one(image(names | nested), "--retain", EVERY_OPTION)
    assert_no_marker(work)


NAME = {"OperatorsName": "SECRET"}
HIDING_PLACES = {
    "a sequence marked as OB": {"ReferencedSeriesSequence": ("OB", [NAME])},
    "explicit items in UN": {"ReferencedSeriesSequence": ("UN", item(encode(NAME)))},
    "implicit items in SQ": {"ReferencedSeriesSequence": ("SQ", item(encode(NAME, explicit=False)))},
    "items where text belongs": {"Manufacturer": ("UN", [NAME])},
    "items where bytes belong": {"ICCProfile": ("OB", [NAME])},
    "broken items where bytes belong": {"ICCProfile": ("UN", item(encode(NAME, explicit=False))[:-2] + b"SECRET")},
    "a sequence where a UID belongs": {"FrameOfReferenceUID": ("SQ", [{"CodeMeaning": "SECRET"}])},
    "a name marked as UN": {"EvaluatorName": ("UN", "SECRET")},
    "a name marked as LO": {"EvaluatorName": ("LO", "SECRET")},
    "a name where a label belongs": {"StageName": ("PN", "SECRET")},
    "text after a NUL": {"Manufacturer": b"ACME\0SECRET"},
    "elements inside a wrong length": {"Manufacturer": b"ACME" + element(0x00080080, "SECRET")},
    "text where a class UID belongs": {"RelatedGeneralSOPClassUID": "SECRET"},
    "a second UID": {"FailedSOPInstanceUIDList": "1.2.3\\1.2.3.19870605"},
    "an instance UID under the standard's root": {"FrameOfReferenceUID": "1.2.840.10008.19870605043210"},
    "the patient's name in a label": {"PatientName": "Secret^Al", "BeamSequence": [{"BeamName": "AP_SECRET_1"}]},
    "the patient's ID in a label": {"PatientID": "001987", "SequenceName": "t1 id001987"},
    "the name with accents": {"PatientName": "Sécrèt^Al".encode(), "SequenceName": "SECRET"},
    "the name in another case": {"PatientName": "Жук".encode(), "SequenceName": "SECRET ЖУК".encode()},
    "the name run together": {"PatientName": "Secret^Al", "SequenceName": "planSECRET"},
    "two short names": {"PatientName": "Li^Bo", "SequenceName": "SECRET bo li"},
    "the birth date as typed": {"PatientBirthDate": "19500607", "SequenceName": "SECRET 07.06.1950"},
    "another ID in a code": {"OtherPatientIDs": "SECRET", "BodyPartExamined": "SECRET"},
    "file meta in the data set": {"ReferencedSeriesSequence": [{"SourceApplicationEntityTitle": "SECRET"}]},
    "an icon": {"IconImageSequence": [{"PixelData": b"SECRET"}]},
}


@pytest.mark.parametrize("place", HIDING_PLACES)
def test_no_marker_survives_in_odd_places(work, place):
    work.one(image(HIDING_PLACES[place]))
    assert_no_marker(work)
    work.run("dicom", "validate", "out")


def test_a_date_that_cannot_be_shifted_goes(work):
    dates = {
        "SeriesDate": "1987",
        "ContentDate": "19870231",
        "AcquisitionDate": "19870101-19870102",
        "AcquisitionDateTime": "198706",
        "FrameAcquisitionDateTime": "20240101SECRET",
        "StudyTime": "19870605",
        "PatientBirthDate": "19870605",
        "FrameOriginTimestamp": b"SECRET",
    }
    work.one(image(dates), "--retain", "modified-dates")
    assert_no_marker(work)


@pytest.mark.parametrize("flags", [[], ["--key", "env:ISOMAC_KEY"]])
def test_no_marker_survives_an_allow_list(work, flags):
    places = {"ReferencedSeriesSequence": ("UN", [everything()]), "AccessionNumber": "SECRET-1"}
    meta = {"MediaStorageSOPInstanceUID": BY_VR["UI"], "SourceApplicationEntityTitle": "SECRET"}
    work.add("SECRET.dcm", dicom(image(everything() | places), preamble=b"SECRET", meta=meta))
    work.allowlist("SECRET-1,s1\n", "0008,1115\n0008,0050\n", *flags)
    assert_no_marker(work)
    assert work.read("SECRET.dcm").ReferencedSeriesSequence[0].AccessionNumber == "s1"
    work.run("dicom", "validate", "out", "allowed.csv")
