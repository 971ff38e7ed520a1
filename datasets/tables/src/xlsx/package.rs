//! Finds a workbook's parts in its archive, and packs those that hold cells again in the one plain layout.
//!
//! Exporters write archives that Excel opens and calamine refuses: with time stamps that disagree, parts in
//! UTF-16 or under other names, and sheets that are not worksheets.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Cursor, Read, Write};

use isomac::{ErrorCode, Result, advice};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::damaged;
use super::xml::{self, Element};
use crate::input::options::SHEETS;

const MAX_UNPACKED_BYTES: u64 = 512 << 20;
const RELATIONSHIP: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

pub struct Package {
    archive: ZipArchive<BufReader<File>>,
    /// Indexes into the archive, by plain name.
    parts: HashMap<String, usize>,
    bytes_left: u64,
    pub sheets: Vec<Sheet>,
    links: Vec<Link>,
    folder: String,
    counts_from_1904: bool,
}

#[derive(Clone)]
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub part: String,
}

/// A relationship from one part to another.
struct Link {
    id: String,
    kind: String,
    part: String,
}

impl Package {
    pub fn open(file: File) -> Result<Self> {
        let archive = ZipArchive::new(BufReader::new(file)).map_err(|_| damaged())?;
        let parts =
            archive.file_names_raw().map(|name| plain_name("", &String::from_utf8_lossy(name))).zip(0..).collect();
        let (sheets, links, folder) = Default::default();
        let mut package =
            Self { archive, parts, bytes_left: MAX_UNPACKED_BYTES, sheets, links, folder, counts_from_1904: false };
        let document = package.links_of("", "")?.into_iter().find(|link| link.kind == "officeDocument");
        let workbook = document.map_or_else(|| "xl/workbook.xml".to_owned(), |link| link.part);
        let (folder, name) = workbook.rsplit_once('/').unwrap_or(("", &workbook));
        (package.links, package.folder) = (package.links_of(folder, name)?, folder.to_owned());
        let listing = package.part(&workbook)?.ok_or_else(damaged)?;
        xml::each_element(&listing, "", |element| package.note(element))?;
        Ok(package)
    }

    fn note(&mut self, element: &Element<'_>) -> Result<()> {
        match element.name() {
            "workbookPr" => self.counts_from_1904 |= element.is_set("date1904"),
            // A module of macros is listed as a sheet with no part.
            "sheet" if element.get("id").is_some_and(|id| !id.is_empty()) => {
                let link = self.links.iter().find(|link| Some(&link.id) == element.get("id").as_ref());
                if let Some(link) = Some(link.ok_or_else(damaged)?).filter(|link| link.kind == "worksheet") {
                    let is_hidden = element.get("state").is_some_and(|state| state.to_lowercase().contains("hidden"));
                    let name = element.get("name").unwrap_or_default();
                    self.sheets.push(Sheet { name, is_hidden, part: link.part.clone() });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn links_of(&mut self, folder: &str, name: &str) -> Result<Vec<Link>> {
        let listing = self.part(&plain_name(folder, &format!("_rels/{name}.rels")))?.unwrap_or_default();
        let mut links = Vec::new();
        xml::each_element(&listing, "", |element| {
            if let [Some(id), Some(kind), Some(target)] = ["Id", "Type", "Target"].map(|name| element.get(name)) {
                let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
                links.push(Link { id, kind, part: plain_name(folder, &target) });
            }
            Ok(())
        })?;
        Ok(links)
    }

    /// A part's XML in UTF-8. The size that the archive states refuses most at once; unpacking catches a lie.
    pub fn part(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(&index) = self.parts.get(name) else { return Ok(None) };
        let part = self.archive.by_index(index).map_err(|_| damaged())?;
        let stated = part.size();
        self.bytes_left = self.bytes_left.checked_sub(stated).ok_or_else(|| {
            let cause = "the workbook unpacks to over 512 MiB; save it as CSV, or take fewer sheets with ";
            ErrorCode::LimitExceeded.advise(advice!(cause, SHEETS))
        })?;
        let mut bytes = Vec::new();
        if part.take(stated + 1).read_to_end(&mut bytes).map_err(|_| damaged())? as u64 > stated {
            return Err(damaged());
        }
        xml::in_utf8(bytes).map(Some)
    }

    /// Begins a workbook of `count` sheets, which are named `0`, `1` and so on.
    pub fn repack(&mut self, count: usize) -> Result<Repacked> {
        let link = |id: usize, kind: &str, target: &str| {
            format!(r#"<Relationship Id="r{id}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/>"#)
        };
        let links: String = (0..count).map(|sheet| link(sheet, "worksheet", &format!("{sheet}.xml"))).collect();
        let sheets: String = (0..count).map(|sheet| format!(r#"<sheet name="{sheet}" r:id="r{sheet}"/>"#)).collect();
        let (document, from_1904) = (link(0, "officeDocument", "xl/workbook.xml"), self.counts_from_1904);
        let workbook = format!(r#"<workbook><workbookPr date1904="{from_1904}"/><sheets>{sheets}</sheets></workbook>"#);
        let mut repacked = Repacked(ZipWriter::new(Cursor::default()));
        repacked.add("_rels/.rels", format!("<Relationships>{document}</Relationships>").as_bytes())?;
        repacked.add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>").as_bytes())?;
        repacked.add("xl/workbook.xml", workbook.as_bytes())?;
        for kind in ["sharedStrings", "styles"] {
            let linked = self.links.iter().find(|link| link.kind == kind && self.parts.contains_key(&link.part));
            let name =
                linked.map_or_else(|| plain_name(&self.folder, &format!("{kind}.xml")), |link| link.part.clone());
            if let Some(part) = self.part(&name)?.filter(|part| !part.is_empty()) {
                repacked.add(&format!("xl/{kind}.xml"), &part)?;
            }
        }
        Ok(repacked)
    }
}

pub struct Repacked(ZipWriter<Cursor<Vec<u8>>>);

impl Repacked {
    pub fn add_sheet(&mut self, number: usize, xml: &[u8]) -> Result<()> {
        self.add(&format!("xl/{number}.xml"), xml)
    }

    pub fn finish(self) -> Result<Cursor<Vec<u8>>> {
        self.0.finish().map_err(|_| damaged())
    }

    fn add(&mut self, name: &str, xml: &[u8]) -> Result<()> {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        self.0.start_file(name, stored).map_err(|_| damaged())?;
        Ok(self.0.write_all(xml)?)
    }
}

/// The name of `target` as seen from `folder`, in lower case, with plain slashes and no dots.
fn plain_name(folder: &str, target: &str) -> String {
    let folder = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/").to_lowercase()
}
