"""De-identifies DICOM files with keyed UIDs and pseudonyms. Pixels are copied, not cleaned.

`progress` is called with the files done and their total, and an exception in it stops the job. Each of a job's
warnings is also issued as an `IsomacWarning`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._arguments import Path
from ._bridge import Progress, Unpack, public_names, request_for, run, takes
from ._generated.dicom import *
from ._native import Key


@takes(DeidentifyOptions)
def deidentify(
    key: Key | bytes,
    input: Path,
    output: Path,
    *,
    progress: Progress | None = None,
    **options: Unpack[DeidentifyOptions],
) -> Summary:
    """Applies the Basic Profile to a folder. A file that can't be made safe is quarantined, and the run goes on."""
    return run("dicom_deidentify", progress, key=key, input=input, output=output, **options)


@takes(ProfileOptions)
def deidentify_file(key: Key | bytes, input: Path, output: Path, **options: Unpack[ProfileOptions]) -> DeidentifiedFile:
    """As `deidentify`, for one file. What a folder job would quarantine raises an `isomac.Error`."""
    return run("dicom_deidentify_file", key=key, input=input, output=output, **options)


@takes(ProfileOptions)
def deidentify_bytes(
    key: Key | bytes, data: bytes | bytearray | memoryview, **options: Unpack[ProfileOptions]
) -> bytes:
    """As `deidentify_file`, in memory."""
    return _native.deidentify_dicom(_native.as_key(key), data, request_for("dicom_deidentify_file", options))


@takes(AllowlistOptions)
def allowlist(
    input: Path,
    output: Path,
    links: Path,
    allowed: Path,
    *,
    progress: Progress | None = None,
    **options: Unpack[AllowlistOptions],
) -> Summary:
    """Pseudonymizes a folder as dicom-pseudon does.

    `links` is the CSV file of invitation numbers and serial numbers, and `allowed` that of the tags that may stay.
    """
    return run("dicom_allowlist", progress, input=input, output=output, links=links, allowed=allowed, **options)


@takes(ValidateOptions)
def validate(
    input: Path, allowed: Path | None = None, *, progress: Progress | None = None, **options: Unpack[ValidateOptions]
) -> Validation:
    """Lists what should not be in a folder or a file, by the allow-list `allowed` or else by the profile.

    The result is true only if nothing was found.
    """
    return run("dicom_validate", progress, input=input, allowed=allowed, **options)


if not TYPE_CHECKING:
    __all__ = public_names(globals(), "dicom")
