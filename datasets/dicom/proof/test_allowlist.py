"""The replacement for dicom-pseudon, and the validator."""

import json
import subprocess

import pytest
from build import CT, PIXELS, dicom, image
from formulas import uid

LINKS = "ACC001,s1\nACC002,s2\n"
PIXEL_MODULE = {"SamplesPerPixel", "PhotometricInterpretation", "Rows", "Columns", "BitsAllocated", "PixelData"}
EMPTIED = {"StudyDate", "PatientName", "PatientID", "StudyInstanceUID", "SeriesInstanceUID"}
ADDED = {"AccessionNumber", "PatientIdentityRemoved", "DeidentificationMethod"}


def test_only_listed_attributes_stay(work):
    view = {"CodeValue": "R-10226", "CodeMeaning": "oblique"}
    work.add("a", image(ImageLaterality="L", KVP="120", SpecificCharacterSet="ISO_IR 100", ViewCodeSequence=[view]))
    work.allowlist(LINKS, "0020, 0062\n(0054, 0220)\n0008,0100\n")
    assert list(work.files()) == ["s1/1.dcm"]
    output = work.read("a")
    assert set(output.dir()) == PIXEL_MODULE | EMPTIED | ADDED | {"ImageLaterality", "ViewCodeSequence"}
    assert not any(output.get(name) for name in EMPTIED)
    assert output.ViewCodeSequence[0].dir() == ["CodeValue"]
    assert (output.AccessionNumber, output.ImageLaterality, output.PixelData) == ("s1", "L", PIXELS)
    assert (output.file_meta.MediaStorageSOPClassUID, output.file_meta.MediaStorageSOPInstanceUID) == (CT, "")
    subprocess.run(["dcmdump", output.filename], check=True, capture_output=True)


def test_kept_text_keeps_its_character_set(work):
    work.add("a", image(SpecificCharacterSet="ISO_IR 144", StudyDescription="Грудь".encode("iso8859-5")))
    work.allowlist(LINKS, "0008,1030\n")
    assert work.read("a").StudyDescription == "Грудь"


def test_a_key_keeps_the_study_loadable(work):
    work.add("a", image(FrameOfReferenceUID="1.7"))
    work.allowlist(LINKS, "0020,000E\n", "--key", "env:ISOMAC_KEY")
    output = work.read("a")
    assert (output.SOPClassUID, output.SeriesInstanceUID) == (CT, "1.2.3.4")
    assert (output.StudyInstanceUID, output.FrameOfReferenceUID) == (uid("1.2.3"), uid("1.7"))
    assert output.SOPInstanceUID == output.file_meta.MediaStorageSOPInstanceUID == uid("1.2.3.4.5")


def test_a_link_is_exact_or_else_a_unique_substring(work):
    for accession in ["12", "123", "X77Y", "X123Y", "55", "66", "99", ""]:
        work.add(f"n{accession}", image(AccessionNumber=accession))
    summary = work.allowlist("12,a\n123,b\n77,c\n55,d\n55,e\n66,f\n66,f\n", "Modality")
    assert {name: row["reason"] or row["output"] for name, row in work.report().items()} == {
        "n12": "a/1.dcm",
        "n123": "b/1.dcm",
        "nX77Y": "c/1.dcm",
        "nX123Y": "ambiguous-link",
        "n55": "ambiguous-link",
        "n66": "f/1.dcm",
        "n99": "no-link",
        "n": "no-link",
    }
    assert len(work.files("quarantine")) == 4
    assert [warning[:6] for warning in summary["warnings"]] == ["line 5", "line 7"]


def test_a_link_holds_however_an_accent_is_saved(work):
    work.add("a", image(SpecificCharacterSet="ISO_IR 100", AccessionNumber="Å77".encode("latin-1")))
    work.allowlist("A\u030a77,s1\n", "")
    assert list(work.files()) == ["s1/1.dcm"]


def test_a_tag_that_does_not_exist_is_warned_of(work):
    (warning,) = work.allowlist(LINKS, "0026,0062\n0020,0062\n0019,100C\n")["warnings"]
    assert "(0026,0062)" in warning


def test_an_empty_allow_list_is_warned_of(work):
    assert "is empty" in work.allowlist(LINKS, "\r\n")["warnings"][0]


def test_numbers_follow_the_paths_and_outlast_new_inputs(work):
    for name in "db":
        work.add(name, image(PixelData=name * 4))
    work.add("c", image(BurnedInAnnotation="YES"))
    work.allowlist(LINKS, "")
    work.add("a", image(PixelData="aaaa"))
    assert work.allowlist(LINKS, "")["already_done"] == 2
    assert [work.output_of(name).name for name in "bda"] == ["1.dcm", "2.dcm", "3.dcm"]


@pytest.mark.parametrize(
    "flags",
    [
        "-sw -sl -dl ; -q held -i index.db -l log.csv -w 2 -m mg us",
        "--white_list_skip_first_line --links_skip_first_line --links_delimiter=; --quarantine held "
        "--index_file index.db --log_file log.csv --num_workers 2 --modalities MG,US",
    ],
)
def test_the_flags_of_dicom_pseudon_work(work, flags):
    work.add("a", image(Modality="MG", ImageLaterality="L"))
    work.add("b", image())
    work.allowlist("invitation (no.);serial (no.)\nACC001;s1\n", "tag\n0020,0062\n", *flags.split())
    assert (list(work.files()), list(work.files("held"))) == (["s1/1.dcm"], ["b"])
    assert "s1/1.dcm" in (work.root / "log.csv").read_text()
    work.run("dicom", "validate", "out", "allowed.csv", "-sw")


@pytest.mark.parametrize(
    ("links", "allowed"),
    [
        ("\ufeffACC001;s1\r\n\r\n", '\ufeff"(0020, 0062)"\r\n'),
        ("ACC001\ts1\r\n".encode("utf-16"), "20\t62\r\n".encode("utf-16")),
        ("sep=;\n ACC001 ; s1 ;\n;;\n", "0020;0062;laterality\n"),
        ("ACC001,s1,note\r", "ImageLaterality\r00200062"),
    ],
)
def test_csv_files_may_be_as_spreadsheets_save_them(work, links, allowed):
    work.add("a", image(ImageLaterality="L"))
    work.allowlist(links, allowed)
    assert (work.read("a").AccessionNumber, work.read("a").ImageLaterality) == ("s1", "L")


@pytest.mark.parametrize(
    ("links", "allowed", "place"),
    [
        ("ACC001,s1\nACC002,../up\n", "", "links.csv: line 2"),
        ("ACC001,s1\n,s2\n", "", "links.csv: line 2"),
        ("ACC001\n", "", "links.csv: line 1"),
        (LINKS, "0020,0062\n0020\n", "allowed.csv: line 2"),
        (LINKS, "0020,0062,0020,0063\n", "allowed.csv: line 1"),
    ],
)
def test_a_bad_row_is_named_but_not_shown(work, links, allowed, place):
    (work.root / "links.csv").write_text(links)
    (work.root / "allowed.csv").write_text(allowed)
    message = work.run("dicom", "allowlist", "in", "out", "links.csv", "allowed.csv", status=2).stderr
    assert place in message
    assert "ACC00" not in message


def test_the_validator_lists_file_and_tag_but_no_value(work):
    hidden = {"ReferencedSeriesSequence": ("UN", [{"OperatorsName": "Roe^Rex"}]), 0x00091001: ("LO", "Roe")}
    work.add("a.dcm", dicom(image(hidden), preamble=b"Roe", meta={"SourceApplicationEntityTitle": "Roe"}))
    work.add(".notes", b"Roe")
    text = work.run("dicom", "validate", "in", status=1).stdout
    assert "a.dcm: (0010,0010) PatientName should be empty" in text
    assert not any(value in text for value in ("Doe", "Roe", "MRN", "1.2.3"))

    findings = json.loads(work.run("dicom", "validate", "in", "--json", status=1).stdout)["findings"]
    assert [(finding["file"], finding["name"] or finding["tag"]) for finding in findings] == [(".notes", None)] + [
        ("a.dcm", name)
        for name in (
            None,
            "SourceApplicationEntityTitle",
            "SOPInstanceUID",
            "StudyDate",
            "AccessionNumber",
            "OperatorsName",
            "(0009,1001)",
            "PatientName",
            "PatientID",
            "PatientIdentityRemoved",
            "StudyInstanceUID",
            "SeriesInstanceUID",
        )
    ]


def test_the_validator_holds_a_folder_to_an_allow_list(work):
    work.add("a", image(ImageLaterality="L", KVP="120"))
    work.allowlist(LINKS, "0020,0062\n0018,0060\n0010,0020\n")
    assert work.run("dicom", "validate", "out", "allowed.csv").stdout == ""
    (work.root / "allowed.csv").write_text("0020,0062\n")
    assert work.run("dicom", "validate", "out", "allowed.csv", status=1).stdout.splitlines() == [
        "s1/1.dcm: (0010,0020) PatientID should be empty or a dummy",
        "s1/1.dcm: (0018,0060) KVP should have been removed",
    ]
