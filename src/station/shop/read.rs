//! Reads a shop file, and gives the line and column of any mistake.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ron::value::RawValue;

use super::ron_text::{Field, FieldsOf, RonText, given};
use super::{PrinterSpec, SHARED_FOLDER, Shop, ShopError, VERSION, check_name, is_same_name};
use crate::catalog;
use crate::link::{LinkError, parse_interval};
use crate::printer::{LogoSlot, Timing};
use crate::station::LinkKind;
use crate::text::file::{self, Position};

const MAX_FILE_BYTES: u64 = 1 << 20;
const MAX_PRINTERS: usize = 256;
/// The fields of a printer, besides the one for each kind of link.
const PRINTER_FIELDS: [&str; 9] = [
    "name",
    "model",
    "set",
    "logo",
    "folder",
    "out",
    "timing",
    "customer",
    "cloudprnt_interval",
];

/// A shop that was read from a file. It keeps the position of each link, for the error if one cannot be opened.
#[derive(Debug)]
pub struct ShopFile {
    pub shop: Shop,
    path: PathBuf,
    /// Where each link is given, by its printer's name.
    link_positions: BTreeMap<(String, LinkKind), Position>,
}

impl ShopFile {
    pub fn load(path: &Path) -> Result<Self, ShopError> {
        let bytes = read_small_file(path).map_err(|cause| ShopError::Read {
            path: path.into(),
            cause,
        })?;
        Self::parse(path, &bytes)
    }

    /// Relative paths in the file start from the folder of `path`.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, ShopError> {
        let text = file::decode(bytes);
        let mut parser = ShopParser {
            ron: RonText { path, text: &text },
            file: Self {
                shop: Shop::default(),
                path: path.into(),
                link_positions: BTreeMap::new(),
            },
        };
        parser.read_shop()?;
        Ok(parser.file)
    }

    /// The error for a link of this file that could not be opened.
    pub fn link_error(&self, printer: &str, kind: LinkKind, error: &LinkError) -> ShopError {
        let at = self.link_positions.get(&(printer.into(), kind));
        ShopError::Invalid {
            path: self.path.clone(),
            at: at.copied().unwrap_or(Position { line: 1, column: 1 }),
            why: format!("{printer}: {error}"),
        }
    }
}

fn read_small_file(path: &Path) -> std::io::Result<Vec<u8>> {
    use std::io::Read;
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path)?;
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(std::io::Error::other("it is over 1 MiB"));
    }
    Ok(bytes)
}

struct ShopParser<'a> {
    ron: RonText<'a>,
    file: ShopFile,
}

impl<'a> ShopParser<'a> {
    fn read_shop(&mut self) -> Result<(), ShopError> {
        if self.ron.text.trim().is_empty() {
            return Err(self.ron.invalid(self.ron.text, "the file is empty"));
        }
        let fields = self.ron.parse(self.ron.text, FieldsOf::Struct("Shop"))?;
        // A newer file may have fields that are unknown here, so its version is the more useful error.
        if let Some(version) = fields.iter().find(|field| field.is("version")) {
            let number = self.ron.text_of(version.value)?;
            if number != VERSION.to_string() {
                let why = format!("this tillroll reads shops of version {VERSION}, not {number}");
                return Err(self.ron.invalid(version.value, why));
            }
        }
        self.ron.check_keys(&fields, &["version", "printers"])?;

        let list = self.ron.required(&fields, "printers", self.ron.text)?;
        let printers: Vec<&RawValue> = self.ron.parse(list, std::marker::PhantomData)?;
        if printers.is_empty() || printers.len() > MAX_PRINTERS {
            let why = format!("a shop has from 1 to {MAX_PRINTERS} printers");
            return Err(self.ron.invalid(list, why));
        }
        for printer in printers {
            let spec = self.read_printer(printer.trim().get_ron())?;
            self.file.shop.printers.push(spec);
        }
        Ok(())
    }

    fn read_printer(&mut self, source: &'a str) -> Result<PrinterSpec, ShopError> {
        let fields = self.ron.parse(source, FieldsOf::Struct("Printer"))?;
        let mut known = PRINTER_FIELDS.to_vec();
        known.extend(LinkKind::ALL.iter().map(|kind| kind.key()));
        self.ron.check_keys(&fields, &known)?;
        let value_of = |name| given(&fields, name);

        let name = self.ron.required(&fields, "name", source)?;
        let mut spec = PrinterSpec {
            name: self.read_name(name)?,
            ..PrinterSpec::default()
        };
        self.read_model(&mut spec, value_of("model"), value_of("set"))?;
        if let Some(logos) = value_of("logo") {
            spec.logos = self.read_logos(logos)?;
        }
        if let Some(folder) = value_of("folder") {
            spec.folder = Some(self.ron.text_of(folder)?);
        }
        self.check_folder(&spec, value_of("folder").unwrap_or(name))?;
        if let Some(out) = value_of("out") {
            spec.out = Some(self.beside_file(&self.ron.text_of(out)?));
            let mut earlier = self.file.shop.printers.iter();
            if let Some(other) = earlier.find(|other| other.out == spec.out) {
                let why = format!("{} already writes its receipts there", other.name);
                return Err(self.ron.invalid(out, why));
            }
        }
        if let Some(timing) = value_of("timing") {
            let choices = [("instant", Timing::Instant), ("real", Timing::Real)];
            spec.timing = Some(self.ron.choose(timing, choices)?);
        }
        if let Some(customer) = value_of("customer") {
            let choices = [("take", true), ("ignore", false)];
            spec.customer_takes = Some(self.ron.choose(customer, choices)?);
        }
        if let Some(seconds) = value_of("cloudprnt_interval") {
            let interval = parse_interval(&self.ron.text_of(seconds)?);
            spec.cloudprnt_interval = Some(interval.map_err(|why| self.ron.invalid(seconds, why))?);
        }
        for &kind in LinkKind::ALL {
            if let Some(value) = value_of(kind.key()) {
                self.read_link(&mut spec, kind, value)?;
            }
        }
        Ok(spec)
    }

    fn read_name(&self, value: &'a str) -> Result<String, ShopError> {
        let name = self.ron.text_of(value)?;
        let earlier = self.file.shop.printers.iter();
        check_name(&name, earlier.map(|printer| printer.name.as_str()))
            .map_err(|error| self.ron.invalid(value, error))?;
        Ok(name)
    }

    fn check_folder(&self, spec: &PrinterSpec, value: &'a str) -> Result<(), ShopError> {
        let folder = spec.folder();
        if folder != SHARED_FOLDER {
            check_name(folder, []).map_err(|error| self.ron.invalid(value, error))?;
        }
        let mut earlier = self.file.shop.printers.iter();
        match earlier.find(|other| is_same_name(other.folder(), folder)) {
            Some(other) => {
                let why = format!("{} already has the folder {folder:?}", other.name);
                Err(self.ron.invalid(value, why))
            }
            None => Ok(()),
        }
    }

    /// Reads the model and its settings together, since the model says which settings there are.
    fn read_model(
        &self,
        spec: &mut PrinterSpec,
        model: Option<&'a str>,
        settings: Option<&'a str>,
    ) -> Result<(), ShopError> {
        if let Some(model) = model {
            spec.model = self.ron.text_of(model)?;
        }
        if catalog::is_profile_path(&spec.model) {
            spec.model = self.beside_file(&spec.model).display().to_string();
        }
        let profile = catalog::load(&spec.model)
            .map_err(|error| self.ron.invalid(model.unwrap_or(self.ron.text), error))?;
        let Some(settings) = settings else {
            return Ok(());
        };
        for Field { key, value } in self.ron.parse(settings, FieldsOf::Map)? {
            let setting = profile.setting(&self.ron.text_of(key)?);
            let setting = setting.map_err(|error| self.ron.invalid(key, error))?;
            let position = setting.accept(&self.ron.text_of(value)?);
            let position = position.map_err(|error| self.ron.invalid(value, error))?;
            if spec.set.insert(setting.key.clone(), position).is_some() {
                return Err(self.ron.invalid(key, format!("{key} is given twice")));
            }
        }
        Ok(())
    }

    fn read_logos(&self, map: &'a str) -> Result<BTreeMap<String, PathBuf>, ShopError> {
        let mut logos = BTreeMap::new();
        for Field { key, value } in self.ron.parse(map, FieldsOf::Map)? {
            let slot = self.ron.text_of(key)?;
            slot.parse::<LogoSlot>()
                .map_err(|error| self.ron.invalid(key, error))?;
            let path = self.beside_file(&self.ron.text_of(value)?);
            if !path.is_file() {
                let why = format!("there is no file {}", path.display());
                return Err(self.ron.invalid(value, why));
            }
            logos.insert(slot, path);
        }
        Ok(logos)
    }

    fn read_link(
        &mut self,
        spec: &mut PrinterSpec,
        kind: LinkKind,
        value: &'a str,
    ) -> Result<(), ShopError> {
        let target = match value {
            "false" => return Ok(()),
            // This asks for a port with no symlink, as `--pty` with no value does.
            "true" if kind == LinkKind::VirtualPort => String::new(),
            _ => self.ron.text_of(value)?,
        };
        let position = self.ron.position(value);
        let key = (spec.name.clone(), kind);
        self.file.link_positions.insert(key, position);
        spec.links.push((kind, target));
        Ok(())
    }

    fn beside_file(&self, path: &str) -> PathBuf {
        self.file.path.parent().unwrap_or(Path::new("")).join(path)
    }
}
