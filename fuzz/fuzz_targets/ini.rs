//! No INI file panics or hangs the reader.
#![no_main]

use isomac_keystore::Ini;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(ini) = isomac::text::decode(data).and_then(|text| Ini::parse(&text)) {
        let _ = (ini.load(), ini.get("file_paths", "input_file_path"));
    }
});
