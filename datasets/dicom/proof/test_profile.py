"""What the profile and its options put in place of the identifiers."""

import pytest
from build import BIG_ENDIAN, CT, ENHANCED_CT, IMPLICIT, PIXELS, dicom, encode, image
from formulas import pseudonym, shifted, uid


def codes(output):
    return [code.CodeValue for code in output.DeidentificationMethodCodeSequence]


def test_uids_and_the_patient_follow_the_formulas(work):
    reference = {"ReferencedSOPClassUID": CT, "ReferencedSOPInstanceUID": "1.2.3.4.6"}
    utc = "1.2.840.10008.15.1.1"
    output = work.one(
        image(
            PatientID=" MRN-0042 ",
            ReferencedImageSequence=[reference],
            FailedSOPInstanceUIDList="1.2\\1.23",
            SynchronizationFrameOfReferenceUID=utc,
            VolumeFrameOfReferenceUID="1.9",
        )
    )
    assert list(work.files()) == [f"{uid('1.2.3')}/{uid('1.2.3.4')}/{uid('1.2.3.4.5')}.dcm"]
    assert output.SOPInstanceUID == output.file_meta.MediaStorageSOPInstanceUID == uid("1.2.3.4.5")
    assert output.SOPClassUID == output.file_meta.MediaStorageSOPClassUID == CT
    assert output.ReferencedImageSequence[0].ReferencedSOPInstanceUID == uid("1.2.3.4.6")
    assert output.ReferencedImageSequence[0].ReferencedSOPClassUID == CT
    assert output.FailedSOPInstanceUIDList == [uid("1.2"), uid("1.23")]
    assert output.SynchronizationFrameOfReferenceUID == utc
    assert output.VolumeFrameOfReferenceUID == uid("1.9")
    assert output.PatientID == pseudonym("MRN-0042")
    assert (output.PatientName, output.StudyDate, output.PixelData) == ("", "", PIXELS)
    assert (output.PatientIdentityRemoved, output.LongitudinalTemporalInformationModified) == ("YES", "REMOVED")
    assert codes(output) == ["113100"]


@pytest.mark.filterwarnings("ignore:Unknown encoding")
@pytest.mark.parametrize(
    ("charset", "text", "codec"),
    [
        ("ISO_IR 100", "Müller-1", "latin-1"),
        (None, "Müller-1", "latin-1"),
        ("ISO_IR 192", "Müller-1", "utf-8"),
        ("ISO_IR 101", "Łódź", "iso8859-2"),
        ("ISO_IR 144", "Иванов", "iso8859-5"),
        ("ISO_IR 148", "Işık", "iso8859-9"),
        ("ISO_IR 203", "Œ€1", "iso8859-15"),
        ("ISO_IR 166", "นาม", "tis-620"),
        ("ISO_IR 13", "ﾔﾏﾀﾞ", "shift-jis"),
        ("GB18030", "王乗1", "gb18030"),
        ("\\ISO 2022 IR 87", "A山田7", "iso2022-jp"),
        ("\\ISO 2022 IR 87\\ISO 2022 IR 159", "山丂", "iso2022-jp-2"),
    ],
)
def test_a_patient_id_is_hashed_as_text(work, charset, text, codec):
    content = image(SpecificCharacterSet=charset, PatientID=text.encode(codec), Manufacturer=b"\x81\x5c\xfc ")
    output = work.one(content, "--retain", "modified-dates")
    assert (output.PatientID, output.StudyDate) == (pseudonym(text), shifted("20240228", text))
    assert output.get_item("Manufacturer").value == b"\x81\x5c\xfc "


def test_an_item_has_its_own_character_set(work):
    korean = {"SpecificCharacterSet": "\\ISO 2022 IR 149", "PatientID": b"\x1b$)C" + "홍1".encode("euc-kr")}
    group = [korean, {"PatientID": "é1".encode("latin-1")}]
    output = work.one(image(SpecificCharacterSet="ISO_IR 100", GroupOfPatientsIdentificationSequence=group))
    assert [one.PatientID for one in output[0x00100027]] == [pseudonym("홍1"), pseudonym("é1")]


DATES = {
    "StudyTime": "235959.25",
    "SeriesDate": "2024.03.01",
    "AcquisitionDateTime": "20240229101500.5+0100",
    "DateOfLastCalibration": "20231231\\20240101",
    "PatientBirthDate": "19600101",
    "SecondaryReviewDate": "20240302",
    "ContentDate": "19000101",
    "ProcedureCodeSequence": [{"ContextGroupVersion": "20020904"}],
}


def test_modified_dates_move_together(work):
    output = work.one(image(DATES), "--retain", "modified-dates,device")
    assert output.StudyDate == shifted("20240228", "MRN-0042")
    assert output.SeriesDate == shifted("20240301", "MRN-0042")
    assert output.SecondaryReviewDate == shifted("20240302", "MRN-0042")
    assert output.AcquisitionDateTime == shifted("20240229", "MRN-0042") + "101500.5+0100"
    assert output.DateOfLastCalibration == [shifted(date, "MRN-0042") for date in ("20231231", "20240101")]
    assert (output.StudyTime, output.PatientBirthDate) == ("235959.25", "")
    assert output.LongitudinalTemporalInformationModified == "MODIFIED"
    assert codes(output) == ["113100", "113107", "113109"]
    # Anyone could work the shift out from these two.
    assert output.ContentDate == ""
    assert output.ProcedureCodeSequence[0].ContextGroupVersion == "19000101000000"


@pytest.mark.parametrize("patient_id", [None, "", "  "])
def test_without_a_patient_id_dates_are_removed(work, patient_id):
    output = work.one(image(DATES, PatientID=patient_id), "--retain", "modified-dates,device")
    left = {str(element.value) for element in output.iterall() if element.VR in ("DA", "DT", "TM")}
    assert left == {"", "19000101000000"}
    assert not output.get("PatientID")
    assert (output.LongitudinalTemporalInformationModified, codes(output)) == ("REMOVED", ["113100", "113109"])


RETAINED = {
    "full-dates": ("113106", {"StudyDate": "20240228", "SeriesTime": "101500", "SecondaryReviewDate": "20240302"}),
    "patient-characteristics": ("113108", {"PatientSex": "F", "PatientAge": "064Y"}),
    "device": ("113109", {"StationName": "CT7", "DeviceSerialNumber": "SN99"}),
    "uids": ("113110", {"SOPInstanceUID": "1.2.3.4.5", "VolumeFrameOfReferenceUID": "1.9"}),
    "institution": ("113112", {"InstitutionName": "General", "InstitutionAddress": "1 Main Street"}),
}


@pytest.mark.parametrize("option", RETAINED)
def test_an_option_keeps_its_own_attributes_and_no_others(work, option):
    values = {name: value for _, values in RETAINED.values() for name, value in values.items()}
    output = work.one(image(values), "--retain", option)
    assert {name: value for name, value in values.items() if output.get(name) == value} == RETAINED[option][1]
    assert codes(output) == ["113100", RETAINED[option][0]]
    work.run("dicom", "validate", "out")
    work.run("dicom", "validate", "out", "--retain", "", status=1)


def test_a_retained_uid_cannot_lead_out_of_the_folder(work):
    work.one(image(StudyInstanceUID="..", SeriesInstanceUID=None, SOPInstanceUID="../../x"), "--retain", "uids")
    assert list(work.files()) == [f"{uid('..')}/no-series/{uid('../../x')}.dcm"]


def test_single_tags_are_kept_and_removed(work):
    private = {0x00190010: ("LO", "ACME"), 0x0019100C: ("IS", "1000"), 0x0019100D: ("LO", "other")}
    content = image(private, SeriesDescription="T1 axial", Manufacturer="ACME", RequestAttributesSequence=[image()])
    keep = ["--keep", "SeriesDescription", "--keep", "(0019, 100c)", "--keep", "00400275"]
    output = work.one(content, *keep, "--remove", "0008,0070")
    assert output.SeriesDescription == "T1 axial"
    assert [element.value for element in output if element.is_private] == ["ACME", 1000]
    assert output.RequestAttributesSequence[0].PatientName == ""
    assert "Manufacturer" not in output
    work.run("dicom", "validate", "out", *keep)


def test_a_combined_action_leaves_what_the_iod_may_require(work):
    required = {"DeviceSerialNumber": "SN99", "ContentDate": "20240228"}
    work.add("plain", image(required))
    work.add("enhanced", image(required, SOPClassUID=ENHANCED_CT, SOPInstanceUID="1.5"))
    work.deidentify()
    assert [work.read("plain").get(name) for name in required] == [None, ""]
    assert [work.read("enhanced").get(name) for name in required] == ["REMOVED", "19000101"]


def test_files_without_a_preamble_or_file_meta_get_both(work):
    work.add("implicit", encode(image(SOPInstanceUID="1.1"), explicit=False))
    work.add("big", encode(image(SOPInstanceUID="1.2"), order=">"))
    work.add("magic", dicom(image(SOPInstanceUID="1.3"))[128:])
    work.add("meta", dicom(image(SOPInstanceUID="1.4"))[132:])
    work.add("padded", dicom(image(SOPInstanceUID="1.5")) + bytes(101))
    assert work.deidentify()["written"] == 5
    assert {(work.read(name).Rows, work.read(name).PixelData) for name in work.report()} == {(64, PIXELS)}
    assert [work.read(name).file_meta.TransferSyntaxUID for name in ("implicit", "big")] == [IMPLICIT, BIG_ENDIAN]


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["--retain", "full-dates,modified-dates"], "not both"),
        (["--retain", "names"], "patient-characteristics"),
        (["--keep", "0010"], "tag 1 to keep"),
        (["--keep", "0002,0016"], "always rebuilt"),
        (["--keep", "PatientSex", "--remove", "0010,0040"], "both"),
        (["--modalities", ""], "modalities"),
        (["--key", "literal: "], "blank"),
    ],
)
def test_bad_options_stop_the_job_before_it_writes(work, flags, complaint):
    assert complaint in work.run("dicom", "deidentify", "in", "out", *flags, status=2).stderr
    assert not work.output.exists()
