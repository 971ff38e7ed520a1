//! Keyed DICOM de-identification.
