"""Writes DICOM files byte by byte, so that tests can make the ones that no library would.

A data set is a dict from a tag or keyword to a value. A value is text, bytes, a list of data sets,
or a pair of a VR and one of those.
"""

import struct
import zlib

from pydicom.datadict import dictionary_VR
from pydicom.tag import Tag

IMPLICIT = "1.2.840.10008.1.2"
EXPLICIT = "1.2.840.10008.1.2.1"
DEFLATED = "1.2.840.10008.1.2.1.99"
BIG_ENDIAN = "1.2.840.10008.1.2.2"
JPEG = "1.2.840.10008.1.2.4.50"
CT = "1.2.840.10008.5.1.4.1.1.2"
ENHANCED_CT = "1.2.840.10008.5.1.4.1.1.2.1"
UNDEFINED = 0xFFFFFFFF
LONG_VRS = {"OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV"}
PIXELS = bytes(range(256)) * 32


class Fragments(list):
    """Encapsulated pixel data."""


def header(tag, vr, length, explicit, order):
    start = struct.pack(order + "HH", tag >> 16, tag & 0xFFFF)
    if not explicit:
        return start + struct.pack(order + "I", length)
    return start + vr.encode() + struct.pack(order + ("xxI" if vr in LONG_VRS else "H"), length)


def item(body, delimited=False, order="<"):
    start = header(0xFFFEE000, None, UNDEFINED if delimited else len(body), False, order)
    return start + body + (header(0xFFFEE00D, None, 0, False, order) if delimited else b"")


def element(tag, value, explicit=True, order="<", delimited=False):
    vr, value = value if isinstance(value, tuple) else (dictionary_VR(tag)[-2:], value)
    if isinstance(value, list):
        inner = (explicit, order) if vr == "SQ" else (False, "<")
        if isinstance(value, Fragments):
            body, delimited = b"".join(map(item, value)), True
        else:
            body = b"".join(item(encode(one, *inner, delimited), delimited, inner[1]) for one in value)
        end = header(0xFFFEE0DD, None, 0, False, inner[1]) if delimited else b""
        return header(tag, vr, UNDEFINED if delimited else len(body), explicit, order) + body + end
    if isinstance(value, int):
        value = struct.pack(order + "H", value)
    if isinstance(value, str):
        value = value.encode()
    value += (b"\0" if vr in ("UI", "OB", "UN") else b" ") * (len(value) % 2)
    return header(tag, vr, len(value), explicit, order) + value


def by_tag(data_set):
    return {int(Tag(name)): value for name, value in data_set.items()}


def encode(data_set, explicit=True, order="<", delimited=False):
    elements = sorted(by_tag(data_set).items())
    return b"".join(element(tag, value, explicit, order, delimited) for tag, value in elements if value is not None)


def file_start(syntax=EXPLICIT, preamble=b"", meta=None):
    body = encode({"FileMetaInformationVersion": b"\0\1", "TransferSyntaxUID": syntax, **(meta or {})})
    return preamble.ljust(128, b"\0") + b"DICM" + element(0x00020000, struct.pack("<I", len(body))) + body


def dicom(data_set, syntax=EXPLICIT, delimited=False, **start):
    body = encode(data_set, syntax != IMPLICIT, ">" if syntax == BIG_ENDIAN else "<", delimited)
    return file_start(syntax, **start) + (zlib.compress(body)[2:-4] if syntax == DEFLATED else body)


def image(more=None, **changes):
    """A small CT image. None takes an attribute out."""
    usual = {
        "SOPClassUID": CT,
        "SOPInstanceUID": "1.2.3.4.5",
        "StudyDate": "20240228",
        "AccessionNumber": "ACC001",
        "Modality": "CT",
        "PatientName": "Doe^Jane",
        "PatientID": "MRN-0042",
        "StudyInstanceUID": "1.2.3",
        "SeriesInstanceUID": "1.2.3.4",
        "SamplesPerPixel": 1,
        "PhotometricInterpretation": "MONOCHROME2",
        "Rows": 64,
        "Columns": 64,
        "BitsAllocated": 16,
        "PixelData": PIXELS,
    }
    return {**by_tag(usual), **by_tag(more or {}), **by_tag(changes)}
