//! How closely each kind of kept text is searched.

use dicom_core::Tag;
use dicom_dictionary_std::tags;

use crate::scope::Scope;
use crate::search::Rank;

/// What a device says of itself. These are the same in all its files, so a gap would tell the name that made it.
#[allow(deprecated, reason = "some are retired, but files still have them")]
const EQUIPMENT: [Tag; 26] = [
    tags::MANUFACTURER,
    tags::MANUFACTURER_MODEL_NAME,
    tags::SOFTWARE_VERSIONS,
    tags::SECONDARY_CAPTURE_DEVICE_MANUFACTURER,
    tags::SECONDARY_CAPTURE_DEVICE_MANUFACTURER_MODEL_NAME,
    tags::SECONDARY_CAPTURE_DEVICE_SOFTWARE_VERSIONS,
    tags::HARDCOPY_DEVICE_MANUFACTURER,
    tags::HARDCOPY_DEVICE_MANUFACTURER_MODEL_NAME,
    tags::DETECTOR_MANUFACTURER_NAME,
    tags::DETECTOR_MANUFACTURER_MODEL_NAME,
    tags::APPLICATION_NAME,
    tags::APPLICATION_VERSION,
    tags::APPLICATION_MANUFACTURER,
    tags::SOURCE_MANUFACTURER,
    tags::RECEIVE_COIL_NAME,
    tags::RECEIVE_COIL_MANUFACTURER_NAME,
    tags::TRANSMIT_COIL_NAME,
    tags::TRANSMIT_COIL_MANUFACTURER_NAME,
    tags::MULTI_COIL_ELEMENT_NAME,
    tags::PULSE_SEQUENCE_NAME,
    tags::CONVOLUTION_KERNEL,
    tags::FILTER_TYPE,
    tags::COLLIMATOR_GRID_NAME,
    tags::IMAGED_NUCLEUS,
    tags::RESCALE_TYPE,
    tags::CODING_SCHEME_DESIGNATOR,
];

/// Code strings that take a site's own terms beside the defined ones.
pub const OPEN_CODES: [Tag; 4] = [tags::CONTENT_LABEL, tags::BODY_PART_EXAMINED, tags::IMAGE_TYPE, tags::SCAN_OPTIONS];

/// The least rank of erased value that is sought in a kept label.
pub fn least_rank(tag: Tag, scope: &Scope<'_>) -> Rank {
    match tag {
        _ if EQUIPMENT.contains(&tag) => Rank::Certain,
        tags::CODE_VALUE if scope.is_standard_code => Rank::Certain,
        tags::CODE_MEANING if scope.is_standard_code => Rank::Other,
        tags::BODY_PART_EXAMINED | tags::IMAGE_TYPE | tags::SCAN_OPTIONS => Rank::Other,
        _ => Rank::Term,
    }
}
