"""dcm2niix gives the same images after de-identification as before, from files laid out as scanners do it."""

import gzip
import json
import struct
import subprocess

import pytest
from build import EXPLICIT, IMPLICIT, dicom, image

SIDECAR = ["SliceTiming", "PhaseEncodingDirection", "TotalReadoutTime", "PhilipsScaleSlope", "PartialFourier"]
GRADIENTS = [(0, (0, 0, 0)), (1000, (1, 0, 0)), (1000, (0, 1, 0)), (1000, (0, 0.6, 0.8))]


def csa(**fields):
    header = b"SV10\4\3\2\1" + struct.pack("<II", len(fields), 77)
    for name, values in fields.items():
        items = [f"{value}\0".encode() for value in values] + [b""] * (-len(values) % 6)
        header += struct.pack("<64sI4sIII", name.encode(), len(values), b"FD", 4, len(items), 77)
        header += b"".join(
            struct.pack("<4I", *[len(one)] * 2, 77, len(one)) + one + bytes(-len(one) % 4) for one in items
        )
    return header


def scan(number, maker, more, side=8, z=0, **changes):
    usual = {
        "SOPClassUID": "1.2.840.10008.5.1.4.1.1.4",
        "SOPInstanceUID": f"1.2.3.4.{number}",
        "Modality": "MR",
        "Manufacturer": maker,
        "ImageType": "ORIGINAL\\PRIMARY\\DIFFUSION\\NONE",
        "StudyTime": "101500",
        "SeriesNumber": "1",
        "InstanceNumber": str(number),
        "ScanningSequence": "EP",
        "MRAcquisitionType": "2D",
        "RepetitionTime": "2000",
        "EchoTime": "30",
        "PatientPosition": "HFS",
        "InPlanePhaseEncodingDirection": "COL",
        "AcquisitionMatrix": struct.pack("<4H", 8, 0, 0, 8),
        "ImageOrientationPatient": "1\\0\\0\\0\\1\\0",
        "ImagePositionPatient": f"0\\0\\{2 * z}",
        "PixelSpacing": "2\\2",
        "SliceThickness": "2",
        "SpacingBetweenSlices": "2",
        "Rows": side,
        "Columns": side,
        "PixelRepresentation": 0,
        "PixelData": struct.pack(f"<{side * side}H", *range(number, number + side * side)),
    }
    return image(usual | more, **changes)


def volumes():
    """Each file's number, slice, b-value and direction."""
    return [(2 * volume + z + 1, z, *gradient) for volume, gradient in enumerate(GRADIENTS) for z in range(2)]


def siemens_mosaic():
    protocol = (
        '### ASCCONV BEGIN ###\ntProtocolName = ""Doe""\nsKSpace.ucPhasePartialFourier = 0x4\n### ASCCONV END ###'
    )
    for number, (b, direction) in enumerate(GRADIENTS, 1):
        header = csa(
            NumberOfImagesInMosaic=[5],
            SliceNormalVector=[0, 0, -1],
            B_value=[b],
            DiffusionGradientDirection=direction,
            MosaicRefAcqTimes=[0, 1200, 400, 1600, 800],
            PhaseEncodingDirectionPositive=[1],
            BandwidthPerPixelPhaseEncode=[31.25],
        )
        private = {0x00290010: ("LO", "SIEMENS CSA HEADER"), 0x00291010: ("OB", header)}
        private[0x00291020] = ("OB", csa(MrPhoenixProtocol=[protocol]))
        yield scan(number, "SIEMENS", private, side=24, ImageType="ORIGINAL\\PRIMARY\\DIFFUSION\\NONE\\MOSAIC")


def siemens_slices():
    for number, z, b, direction in volumes():
        private = {0x00190010: ("LO", "SIEMENS MR HEADER"), 0x0019100C: ("IS", str(b))}
        private[0x0019100E] = ("FD", struct.pack("<3d", *direction))
        yield scan(number, "SIEMENS", private, z=z, AcquisitionNumber=str((number + 1) // 2))


def ge():
    protocol = gzip.compress(b'SEDESC "Doe"\nSLICEORDER "1"\nVIEWORDER "1"\nNOSLC "2"\n')
    user_data = bytearray(2000)
    for place, layout, value in [(24, "<H", 100), (100, "<f", 26), (224, "<H", 4), (234, "<H", 0x800)]:
        struct.pack_into(layout, user_data, place, value)
    for number, z, b, direction in volumes():
        private = {0x00190010: ("LO", "GEMS_ACQU_01"), 0x00250010: ("LO", "GEMS_SERS_01")}
        private |= {0x001910BB + axis: ("DS", str(part)) for axis, part in enumerate(direction)}
        private |= {0x0025101B: ("OB", struct.pack("<I", len(protocol)) + protocol), 0x00430010: ("LO", "GEMS_PARM_01")}
        private |= {0x0043102A: ("OB", bytes(user_data)), 0x00431039: ("IS", f"{b}\\8\\0\\0")}
        yield scan(number, "GE MEDICAL SYSTEMS", private, z=z)


def philips():
    private = {0x20050010: ("LO", "Philips MR Imaging DD 001"), 0x2005100E: ("FL", struct.pack("<f", 0.027))}
    for z in range(2):
        yield scan(z + 1, "Philips", private, z=z, RescaleSlope="1.5", RescaleIntercept="0")


def convert(folder):
    target = folder.with_suffix(".nifti")
    target.mkdir()
    subprocess.run(["dcm2niix", "-z", "n", "-f", "scan", "-o", target, folder], check=True, capture_output=True)
    volume, sidecar = (target / "scan.nii").read_bytes(), json.loads((target / "scan.json").read_text())
    # The header without its description and its comment.
    found = {"volume": volume[:148] + volume[252:]} | {
        path.suffix: path.read_text() for path in target.glob("scan.bv*")
    }
    return found | {name: sidecar[name] for name in SIDECAR if name in sidecar}


@pytest.mark.parametrize("syntax", [EXPLICIT, IMPLICIT])
@pytest.mark.parametrize(
    ("series", "has"),
    [
        (siemens_mosaic, {".bval", ".bvec", "SliceTiming", "PhaseEncodingDirection", "PartialFourier"}),
        (siemens_slices, {".bval", ".bvec"}),
        (ge, {".bval", ".bvec", "PhaseEncodingDirection"}),
        (philips, {"PhilipsScaleSlope"}),
    ],
)
def test_safe_private_keeps_the_conversion(work, series, has, syntax):
    for number, data_set in enumerate(series()):
        work.add(f"{number}.dcm", dicom(data_set, syntax))
    before = convert(work.input)
    assert has <= set(before)

    assert work.deidentify("--retain", "modified-dates,safe-private")["lost"] == {}
    assert convert(work.output) == before
    assert not any(b"Doe" in content for content in work.files().values())

    assert "add safe-private to --retain" in work.run("dicom", "deidentify", "in", "plain").stderr
    assert convert(work.root / "plain") != before
