//! Private attributes: the safe ones, those kept on request, and the vendors' blocks.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::build::{EXPLICIT, IMPLICIT, Set, image, set};
use crate::read::{holds, read};
use crate::work::{INSTANCE_UID, SHIFTED_DATE, Work, cleaned, keeping, output_of, retaining};

fn words(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// A CSA header as a scanner writes it, with stray memory after each name and item.
pub fn csa(fields: &[(&str, &[&str])]) -> Vec<u8> {
    let mut header = [b"SV10\x04\x03\x02\x01".to_vec(), words(&[fields.len() as u32, 77])].concat();
    for (name, items) in fields {
        header.extend(format!("{:<64}", format!("{name}\0STRAY")).bytes());
        header.extend([words(&[1]), b"IS\0\0".to_vec(), words(&[6, items.len() as u32, 77])].concat());
        for item in *items {
            let (item, length) = (format!("{item}\0STRAY"), item.len() as u32 + 6);
            header.extend(words(&[length, length, 77, length]));
            header.extend(item.bytes().chain([0; 3]).take(length.next_multiple_of(4) as usize));
        }
    }
    header
}

/// Each field as `name=item,item`.
fn fields_of(header: &[u8]) -> Vec<String> {
    let word = |at: usize| u32::from_le_bytes(header[at..at + 4].try_into().unwrap()) as usize;
    let text = |at: usize, length: usize| str::from_utf8(&header[at..at + length]).unwrap().trim_end_matches('\0');
    let mut at = 16;
    let mut field = || {
        let (name, count) = (text(at, 64), word(at + 76));
        at += 84;
        let mut item = || {
            let (start, length) = (at + 16, word(at + 4));
            at = start + length.next_multiple_of(4);
            text(start, length)
        };
        format!("{name}={}", (0..count).map(|_| item()).collect::<Vec<_>>().join(","))
    };
    (0..word(8)).map(|_| field()).collect()
}

pub fn siemens(image_header: &[u8]) -> Set {
    image().with("Modality", "MR").with("00290010 LO", "SIEMENS CSA HEADER").with("00291010 OB", image_header)
}

fn private_tags(set: &Set) -> Vec<String> {
    set.0.keys().filter(|&tag| tag >> 16 & 1 == 1).map(|tag| format!("{tag:08X}")).collect()
}

#[test]
fn safe_attributes_are_found_by_their_creator_in_any_block() {
    let file = image().with_all(&[
        ("00190010 LO", "ACME"),
        ("0019100C IS", "7"),
        ("00190011 LO", "SIEMENS MR HEADER"),
        ("0019110C IS", "1000"),
        ("0019110D CS", "DIRECTIONAL"),
        ("00191170 IS", "5"),
        ("00190012 LO", "GEMS_ACQU_01"),
        ("001912BB DS", "-0.85"),
        ("0019129E LO", "Doe"),
        ("00191223 DS", "Jane"),
        ("00191224 PN", "Roe^Rex"),
        ("00191227 DS", "20240228"),
        ("00990010 LO", "NQHeader"),
        ("00991001 UI", "1.2.3.4.5"),
        ("7E010010 LO", "HOLOGIC, Inc."),
        ("7E011012 OB", "anything"),
    ]);
    for syntax in [EXPLICIT, IMPLICIT] {
        let output = read(&output_of(&file.file_in(syntax), &retaining("safe-private")));
        let expected = "00190011 00190012 0019110C 0019110D 0019129E 001912BB 00990010 00991001 7E010010";
        assert_eq!(private_tags(&output).join(" "), expected);
        let texts = ["0019110C", "0019110D", "001912BB", "0019129E", "00991001"].map(|tag| output.text(tag));
        assert_eq!(texts, ["1000", "DIRECTIONAL", "-0.85", "REMOVED", INSTANCE_UID]);
    }
    assert_eq!(cleaned(&file, &retaining("safe-private")).codes(), ["113100", "113111"]);
    assert_eq!(private_tags(&cleaned(&file, &retaining(""))), [""; 0]);
}

#[test]
fn a_safe_sequence_is_cleaned_inside() {
    let frame = set().with_all(&[
        ("OperatorsName", "Roe^Rex"),
        ("EchoTime", "30"),
        ("20050010 LO", "Philips MR Imaging DD 001"),
        ("2005100E FL", "1234"),
        ("200510FF LO", "Roe"),
    ]);
    let file = image().with("20050014 LO", "Philips MR Imaging DD 005").with_items("2005140F SQ", [frame]);
    for syntax in [EXPLICIT, IMPLICIT] {
        let bytes = output_of(&file.file_in(syntax), &retaining("safe-private"));
        let output = read(&bytes);
        assert_eq!(["EchoTime", "2005100E"].map(|name| output.items("2005140F")[0].text(name)), ["30", "1234"]);
        assert!(!holds(&bytes, "Roe"));
    }
}

#[test]
fn pet_keeps_its_scale_and_decay_time_even_without_creators() {
    let pet = image().with("Modality", "PT").with("0009100D DT", "20240228110000").with("70531000 DS", "0.0005");
    let ge = pet.clone().with("Manufacturer", "GE MEDICAL SYSTEMS");
    let output = cleaned(&ge, &retaining("safe-private,modified-dates"));
    assert_eq!((output.text("0009100D"), output.has("70531000")), (&format!("{SHIFTED_DATE}110000")[..], false));
    assert!(!cleaned(&ge, &retaining("safe-private")).has("0009100D"));
    let output = cleaned(&pet.with("Manufacturer", "Philips"), &retaining("safe-private,modified-dates"));
    assert_eq!((output.text("70531000"), output.has("0009100D")), ("0.0005", false));
}

const PROTOCOL: &str = "<XProtocol> station MRC1\n### ASCCONV BEGIN object=x ###\ntProtocolName\t = \t\"\"Doe\"\"\n\
    tReferenceImage0 = \"\"1.3.12.2\"\"\nalTE[0]\t = \t30000\nalTE[20240228] = 1\nsSliceArray.ucMode = 0x4 # Doe\n\
    lContrasts = Doe\nlProtID = 20240228\n### ASCCONV END ###";

#[test]
fn a_csa_header_is_rebuilt_from_its_listed_numbers() {
    let header = csa(&[
        ("NumberOfImagesInMosaic", &["35      ", ""]),
        ("ImaCoilString", &["Doe"]),
        ("UsedPatientWeight", &["73"]),
        ("SliceNormalVector", &["0.0", "-0.107", "9.9e-1"]),
        ("B_value", &["Doe"]),
        ("AcquisitionMatrixText", &["64p*64s"]),
        ("ICE_Dims", &["X_20240228_1"]),
        ("ImageHistory", &["MRC1", "CC:ComplexAdd"]),
        ("MrPhoenixProtocol", &[PROTOCOL]),
    ]);
    let expected = [
        "NumberOfImagesInMosaic=35,",
        "SliceNormalVector=0.0,-0.107,9.9e-1",
        "B_value=",
        "AcquisitionMatrixText=64p*64s",
        "ICE_Dims=",
        "ImageHistory=,CC:ComplexAdd",
        "MrPhoenixProtocol=\n### ASCCONV BEGIN ###\nalTE[0] = 30000\nsSliceArray.ucMode = 0x4\n### ASCCONV END ###\n",
    ];
    for options in
        [retaining("safe-private"), keeping("", &["0029,1010"]), keeping("", &["0029,SIEMENS CSA HEADER,10"])]
    {
        let bytes = output_of(&siemens(&header).file(), &options);
        assert_eq!(fields_of(read(&bytes).bytes("00291010")), expected);
        assert!(!holds(&bytes, "STRAY"));
    }
}

#[test]
fn a_damaged_csa_header_is_dropped_and_never_copied() {
    let header = csa(&[("B_value", &["1000", ""]), ("ImaCoilString", &["MRC1"]), ("MrProtocol", &[PROTOCOL])]);
    let (mut random, mut dropped) = (StdRng::seed_from_u64(7), 0);
    for _ in 0..300 {
        let mut damaged = header.clone();
        damaged[random.random_range(0..300)] = random.random();
        damaged.truncate(random.random_range(0..header.len() * 4));
        let output = output_of(&siemens(&damaged).file(), &retaining("safe-private"));
        assert!(!holds(&output, "MRC1") && !holds(&output, "Doe"));
        dropped += usize::from(!read(&output).has("00291010"));
    }
    assert!((30..270).contains(&dropped), "{dropped}");
}

#[test]
fn a_csa_header_has_limits() {
    let is_kept = |header: Vec<u8>| cleaned(&siemens(&header), &retaining("safe-private")).has("00291010");
    let of_fields = |count| csa(&vec![("B_value", &["0"][..]); count]);
    let of_items = |count| csa(&[("B_value", &vec!["0"; count])]);
    let of_bytes = |count: usize| of_items(1).into_iter().chain(std::iter::repeat(0)).take(count).collect();
    assert!(is_kept(of_fields(1024)) && is_kept(of_items(8192)) && is_kept(of_bytes(4 << 20)));
    assert!(!is_kept(of_fields(1025)) && !is_kept(of_items(8193)) && !is_kept(of_bytes((4 << 20) + 2)));
}

#[test]
fn ges_blocks_are_rebuilt_from_their_listed_fields() {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(b"SEDESC \"Doe\"\nIOPT \"MPh, Doe, EPI\"\nSLICEORDER \"1\"\nDELACQ \"Minimum\"\n").unwrap();
    let gzip = gzip.finish().unwrap();
    let mut user_data = vec![0xFF; 2000];
    user_data[24..26].copy_from_slice(&100u16.to_le_bytes());
    user_data[100..104].copy_from_slice(&26f32.to_le_bytes());
    let file = image()
        .with_all(&[("00250010 LO", "GEMS_SERS_01"), ("00430010 LO", "GEMS_PARM_01")])
        .with("0025101B OB", [words(&[gzip.len() as u32]), gzip].concat())
        .with("0043102A OB", user_data);
    let output = cleaned(&file, &retaining("safe-private"));

    let mut protocol = String::new();
    GzDecoder::new(&output.bytes("0025101B")[4..]).read_to_string(&mut protocol).unwrap();
    assert_eq!(protocol, "\nIOPT \"MPh, EPI\"\nSLICEORDER \"1\"\nDELACQ \"Minimum\"\n");
    let set_bytes: Vec<_> =
        output.bytes("0043102A").iter().copied().enumerate().filter(|&(_, byte)| byte != 0).collect();
    assert_eq!(set_bytes, [(24, 100), (102, 0xD0), (103, 0x41), (224, 4), (235, 8), (952, 3)]);
}

#[test]
fn a_private_attribute_is_kept_by_its_creator_and_still_cleaned() {
    let file = image().with_all(&[
        ("00290010 LO", "ACME PACS"),
        ("00291010 LO", "Doe^Jane"),
        ("00290011 LO", "Acme, Inc."),
        ("00291110 OB", "wanted"),
        ("00291111 DT", "20240228110000"),
        ("00291112 UI", "1.2.3.4.5"),
        ("00291113 OB", "\0\0M\0R\0N\0-\u{0}0\u{0}0\u{0}4\u{0}2\0"),
        ("00291114 LO", "other"),
    ]);
    let keep = ["0029,Acme, Inc.,10", "(0029,\"ACME, INC.\",11)", "0029,Acme, Inc.,xx12", "0029, Acme, Inc., 1013"];
    for syntax in [EXPLICIT, IMPLICIT] {
        let output = read(&output_of(&file.file_in(syntax), &keeping("modified-dates", &keep)));
        assert_eq!(private_tags(&output).join(" "), "00290011 00291110 00291111 00291112 00291113");
        let texts = ["00291110", "00291111", "00291112", "00291113"].map(|tag| output.text(tag));
        assert_eq!(texts, ["wanted", &format!("{SHIFTED_DATE}110000"), INSTANCE_UID, ""]);
    }

    let work = Work::new();
    work.add("a", file.file());
    let warnings = work.deidentify(&keeping("", &["0029,1010", "0029,1114"])).warnings;
    assert!(
        warnings[0].contains("(0029,1010) by its number") && warnings[1].ends_with("0029,CREATOR,14"),
        "{warnings:?}"
    );
    let output = work.read("a");
    assert_eq!(["00290010", "00291010", "00291114"].map(|tag| output.text(tag)), ["ACME PACS", "REMOVED", "other"]);
}

#[test]
fn a_safe_attribute_can_be_removed_by_its_creator() {
    let file = image().with_all(&[("00190011 LO", "SIEMENS MR HEADER"), ("0019110C IS", "5"), ("0019110D CS", "NONE")]);
    let mut options = retaining("safe-private");
    options.remove.push("0019,SIEMENS MR HEADER,0C".into());
    assert_eq!(private_tags(&cleaned(&file, &options)), ["00190011", "0019110D"]);
}
