//! Siemens' CSA headers, in their `SV10` form: a count, then named fields whose items are text.
//!
//! Beside what converters need they hold dates, UIDs, the station's name and stray memory. So a new header
//! is written, from a list of fields and only with values of the right form.

use super::siemens_protocol;
use crate::values;

/// The most fields in a header, and the most items in a field. Scanners write about a tenth as many.
const MAX_FIELDS: u32 = 1024;
const MAX_ITEMS: u32 = 8192;
/// The most bytes of an item that is a number.
const MAX_NUMBER: usize = 64;

const MAGIC: &[u8] = b"SV10\x04\x03\x02\x01";
const NAME_LEN: usize = 64;
/// The words that end the fixed part of a field or an item, by whether it holds anything.
const FILLED: u32 = 77;
const VACANT: u32 = 205;

#[derive(Clone, Copy)]
enum Form {
    Number,
    /// Numbers with these marks between them, as in `64p*64`.
    Marked(&'static str),
    OneOf(&'static [&'static str]),
    Protocol,
}

/// Each field's name, its VR and the form of its items.
const FIELDS: [(&str, &str, Form); 39] = [
    // The image header
    ("AcquisitionMatrixText", "SH", Form::Marked("*psI ")),
    ("Actual3DImaPartNumber", "IS", Form::Number),
    ("B_matrix", "FD", Form::Number),
    ("B_value", "IS", Form::Number),
    ("BandwidthPerPixelPhaseEncode", "FD", Form::Number),
    ("DiffusionDirectionality", "CS", Form::OneOf(&["NONE", "DIRECTIONAL", "ISOTROPIC", "BMATRIX"])),
    ("DiffusionGradientDirection", "FD", Form::Number),
    ("EchoColumnPosition", "IS", Form::Number),
    ("EchoLinePosition", "IS", Form::Number),
    ("EchoPartitionPosition", "IS", Form::Number),
    ("FlowEncodingDirection", "IS", Form::Number),
    ("FlowVenc", "FD", Form::Number),
    ("ICE_Dims", "LO", Form::Marked("X_")),
    ("ImaAbsTablePosition", "SL", Form::Number),
    ("ImaPATModeText", "LO", Form::Marked("ps ")),
    ("ImaRelTablePosition", "IS", Form::Number),
    ("ImageHistory", "LO", Form::OneOf(&["CC:ComplexAdd"])),
    ("MeasuredFourierLines", "IS", Form::Number),
    ("MosaicRefAcqTimes", "FD", Form::Number),
    ("MultistepIndex", "IS", Form::Number),
    ("NumberOfImagesInMosaic", "US", Form::Number),
    ("PhaseEncodingDirectionPositive", "IS", Form::Number),
    ("ProtocolSliceNumber", "IS", Form::Number),
    ("RealDwellTime", "IS", Form::Number),
    ("SliceMeasurementDuration", "DS", Form::Number),
    ("SliceNormalVector", "FD", Form::Number),
    ("SlicePosition_PCS", "FD", Form::Number),
    ("TimeAfterStart", "DS", Form::Number),
    // The series header
    ("AbsTablePosition", "IS", Form::Number),
    ("EchoTrainLength", "IS", Form::Number),
    ("MrPhoenixProtocol", "UN", Form::Protocol),
    ("MrProtocol", "UN", Form::Protocol),
    ("NumberOfPrescans", "IS", Form::Number),
    ("PATModeText", "LO", Form::Marked("ps ")),
    ("ReadoutOS", "FD", Form::Number),
    ("RelTablePosition", "IS", Form::Number),
    ("SliceArrayConcatenations", "IS", Form::Number),
    ("SliceResolution", "DS", Form::Number),
    ("TransmitterCalibration", "DS", Form::Number),
];

/// A header with the listed fields of `header`, or `None` if that doesn't parse or is past a limit.
pub fn rebuild(header: &[u8]) -> Option<Vec<u8>> {
    let mut rest = header.strip_prefix(&MAGIC[..4])?;
    let [_, field_count, _] = take_words(&mut rest)?;
    if field_count > MAX_FIELDS {
        return None;
    }
    let (mut fields, mut written, mut items) = (Vec::new(), 0, Vec::new());
    for _ in 0..field_count {
        let name = values::unpadded(rest.split_off(..NAME_LEN)?);
        let [_multiplicity, _vr, _data_type, item_count, _] = take_words(&mut rest)?;
        if item_count > MAX_ITEMS {
            return None;
        }
        items.clear();
        for _ in 0..item_count {
            let [_, length, _, _] = take_words(&mut rest)?;
            let item = rest.split_off(..length as usize)?;
            rest = rest.get(item.len().wrapping_neg() % 4..).unwrap_or_default();
            items.push(item);
        }
        if let Some(&(name, vr, form)) = FIELDS.iter().find(|(listed, ..)| listed.as_bytes() == name) {
            write_field(&mut fields, name, vr, &form.clean(&items));
            written += 1;
        }
    }
    let mut rebuilt = MAGIC.to_vec();
    put_words(&mut rebuilt, [written, FILLED]);
    rebuilt.append(&mut fields);
    // Readers take a header without fields for a damaged one.
    (written > 0).then_some(rebuilt)
}

impl Form {
    /// The items as they may stay. Readers count them, so the empty ones stay too.
    fn clean(self, items: &[&[u8]]) -> Vec<Vec<u8>> {
        let texts = items.iter().map(|item| values::unpadded(item));
        let all_or_none = |fits: &dyn Fn(&[u8]) -> bool| {
            let all_fit = texts.clone().all(|text| text.is_empty() || text.len() <= MAX_NUMBER && fits(text));
            if all_fit { texts.clone().map(<[u8]>::to_vec).collect() } else { Vec::new() }
        };
        match self {
            Self::Number => all_or_none(&values::is_number),
            Self::Marked(marks) => all_or_none(&|text| {
                let mut numbers = text.split(|byte| marks.as_bytes().contains(byte));
                numbers.all(|number| number.len() <= 5 && number.iter().all(u8::is_ascii_digit))
            }),
            Self::OneOf(terms) => {
                let is_term = |text: &[u8]| terms.iter().any(|term| term.as_bytes() == text);
                texts.map(|text| if is_term(text) { text.to_vec() } else { Vec::new() }).collect()
            }
            Self::Protocol => items.iter().map(|item| siemens_protocol::rebuild(item).unwrap_or_default()).collect(),
        }
    }
}

fn write_field(out: &mut Vec<u8>, name: &str, vr: &str, items: &[Vec<u8>]) {
    let start = out.len();
    out.extend(name.as_bytes());
    out.resize(start + NAME_LEN, 0);
    let multiplicity = items.iter().rposition(|item| !item.is_empty()).map_or(0, |last| last + 1);
    put_words(out, [multiplicity as u32]);
    out.extend(vr.bytes().chain([0, 0]));
    put_words(out, [data_type(vr), items.len() as u32, if items.is_empty() { VACANT } else { FILLED }]);
    for item in items {
        // The length counts a closing NUL.
        let (length, mark) = if item.is_empty() { (0, VACANT) } else { (item.len() as u32 + 1, FILLED) };
        put_words(out, [length, length, mark, length]);
        let end = out.len() + (length as usize).next_multiple_of(4);
        out.extend(item);
        out.resize(end, 0);
    }
}

/// Siemens' own number for a VR.
fn data_type(vr: &str) -> u32 {
    match vr {
        "DS" => 3,
        "FD" => 4,
        "IS" => 6,
        "SL" => 7,
        "US" => 10,
        "CS" => 16,
        "LO" => 19,
        "SH" => 22,
        _ => 0,
    }
}

fn take_words<const N: usize>(rest: &mut &[u8]) -> Option<[u32; N]> {
    let (words, _) = rest.split_off(..N * 4)?.as_chunks();
    Some(std::array::from_fn(|index| u32::from_le_bytes(words[index])))
}

fn put_words<const N: usize>(out: &mut Vec<u8>, words: [u32; N]) {
    out.extend(words.map(u32::to_le_bytes).as_flattened());
}
