//! Reads a lesson's RON file, and checks every name in it against the model.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use super::player::{LONGEST_WAIT, rehearse};
use super::{Lesson, LessonOperation, LessonStep, PrinterPart, Wait};
use crate::catalog;
use crate::printer::{Action, NonVolatile, Options, Printer};
use crate::profile::{Mistake, Profile, Switches, from_ron};
use crate::text::file::{Position, decode};
use crate::text::{harmless, suggest};
use crate::units::Millimetres;

const VERSION: u32 = 1;
const MAX_FILE_BYTES: usize = 256 * 1024;
const MAX_STEPS: usize = 40;
const MAX_OPERATIONS: usize = 8;

#[derive(Debug, thiserror::Error)]
pub enum LessonError {
    #[error("cannot read {file}: {cause}")]
    Read { file: String, cause: io::Error },
    #[error("{file} is larger than a lesson may be, which is {} KiB", MAX_FILE_BYTES / 1024)]
    TooLarge { file: String },
    #[error("{file}, {position}: {why}")]
    Mistake {
        file: String,
        position: Position,
        why: String,
    },
}

/// This is read by itself first, so that a newer file is refused for its version, not for a new field.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Lesson")]
struct LessonFile {
    #[serde(rename = "version")]
    _version: u32,
    title: String,
    #[serde(default)]
    summary: String,
    model: String,
    #[serde(default)]
    switches: BTreeMap<String, String>,
    #[serde(default)]
    baud: Option<u32>,
    /// Each job is a list of strings, which are sent one after another.
    #[serde(default)]
    jobs: BTreeMap<String, Vec<String>>,
    steps: Vec<WrittenStep>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Step")]
struct WrittenStep {
    say: String,
    #[serde(default)]
    ask: String,
    #[serde(default)]
    first: Vec<WrittenOperation>,
    #[serde(default)]
    task: Vec<WrittenOperation>,
    #[serde(default)]
    point_at: Option<PrinterPart>,
    #[serde(default)]
    wait_for: Option<Wait>,
}

#[derive(Deserialize)]
#[serde(rename = "Operation")]
enum WrittenOperation {
    Print(String),
    Set(String, String),
    Act(String),
    Restart,
    ClearJam,
    PaperOutAfterMm(u16),
}

pub fn load(path: &Path) -> Result<Lesson, LessonError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| LessonError::Read {
            file: harmless(&path.to_string_lossy()),
            cause,
        })?;
    parse(path, &bytes)
}

/// `path` is named in errors, and a profile that the lesson names is looked for beside it.
pub fn parse(path: &Path, bytes: &[u8]) -> Result<Lesson, LessonError> {
    let file = harmless(&path.file_name().unwrap_or_default().to_string_lossy());
    if bytes.len() > MAX_FILE_BYTES {
        return Err(LessonError::TooLarge { file });
    }
    let text = decode(bytes);
    let folder = path.parent().unwrap_or(Path::new(""));
    read(&text, folder).map_err(|mistake| LessonError::Mistake {
        file,
        position: mistake.position(&text),
        why: harmless(&mistake.why),
    })
}

fn read(text: &str, folder: &Path) -> Result<Lesson, Mistake> {
    if let Ok(Header { version }) = from_ron(text)
        && version != VERSION
    {
        let why = format!(
            "this lesson is of version {version}, and this tillroll reads version {VERSION}"
        );
        return Err(Mistake::at(&["version"], why));
    }
    let file: LessonFile = from_ron(text)?;
    if !(1..=MAX_STEPS).contains(&file.steps.len()) {
        let why = format!("a lesson has from 1 to {MAX_STEPS} steps");
        return Err(Mistake::at(&["steps"], why));
    }
    let profile = read_model(&file.model, folder)?;
    let jobs = read_jobs(&file.jobs)?;
    let mut steps = Vec::new();
    for (index, step) in file.steps.into_iter().enumerate() {
        let reader = StepReader {
            index,
            profile: &profile,
            jobs: &jobs,
        };
        steps.push(reader.step(step)?);
    }
    let mut lesson = Lesson {
        title: file.title,
        summary: file.summary,
        switches: read_switches(&file.switches, &profile)?,
        profile,
        baud: file.baud,
        steps,
        outcomes: Vec::new(),
    };
    lesson.outcomes = rehearse(&lesson).map_err(|index| {
        let why = format!(
            "it has not ended after {} minutes: the paper never stops, or what it waits for never comes",
            LONGEST_WAIT.as_secs() / 60
        );
        mistake_in_step(index, &[], &why)
    })?;
    Ok(lesson)
}

fn read_model(model: &str, folder: &Path) -> Result<Arc<Profile>, Mistake> {
    let beside = folder.join(model);
    let loaded = if beside.extension().is_some() {
        catalog::load(&beside.to_string_lossy())
    } else {
        catalog::load(model)
    };
    loaded.map_err(|error| Mistake::at(&["model", model], error.to_string()))
}

fn read_switches(
    written: &BTreeMap<String, String>,
    profile: &Profile,
) -> Result<Switches, Mistake> {
    let mut switches = Switches::new();
    for (key, value) in written {
        let accepted = profile
            .switches(&[(key.clone(), value.clone())])
            .map_err(|error| Mistake::at(&["switches", key], error.to_string()))?;
        switches.extend(accepted);
    }
    Ok(switches)
}

/// Each character stands for the byte with its number, so `\u{9c}` is the byte 9Ch.
fn read_jobs(
    written: &BTreeMap<String, Vec<String>>,
) -> Result<BTreeMap<String, Arc<[u8]>>, Mistake> {
    let mut jobs = BTreeMap::new();
    for (name, parts) in written {
        let mut bytes = Vec::new();
        for character in parts.concat().chars() {
            let byte = u8::try_from(character).map_err(|_| {
                let why = format!(
                    "{character} is not one byte. Write its byte in the printer's code page, such as \\u{{9c}}"
                );
                Mistake::at(&["jobs", name], why)
            })?;
            bytes.push(byte);
        }
        jobs.insert(name.clone(), bytes.into());
    }
    Ok(jobs)
}

/// A mistake at `text` within a step. The step is found in the file by counting `say:` keys, as each step has one.
fn mistake_in_step(index: usize, text: &[&str], why: &str) -> Mistake {
    let mut trail = vec!["steps:"];
    trail.extend(vec!["say:"; index + 1]);
    trail.extend(text);
    Mistake::at(&trail, format!("step {}: {why}", index + 1))
}

struct StepReader<'a> {
    index: usize,
    profile: &'a Arc<Profile>,
    jobs: &'a BTreeMap<String, Arc<[u8]>>,
}

impl StepReader<'_> {
    fn step(&self, step: WrittenStep) -> Result<LessonStep, Mistake> {
        let point_at = step.point_at.map(|part| self.part(part)).transpose()?;
        Ok(LessonStep {
            say: step.say,
            ask: step.ask,
            first: self.operations(&step.first)?,
            task: self.operations(&step.task)?,
            point_at,
            wait_for: step.wait_for,
        })
    }

    /// A mistake at a name that is written in quotes.
    fn mistake(&self, name: &str, why: impl ToString) -> Mistake {
        mistake_in_step(self.index, &[&format!("\"{name}\"")], &why.to_string())
    }

    fn operations(&self, written: &[WrittenOperation]) -> Result<Vec<LessonOperation>, Mistake> {
        if written.len() > MAX_OPERATIONS {
            let why = format!("a list holds at most {MAX_OPERATIONS} operations");
            return Err(mistake_in_step(self.index, &[], &why));
        }
        written
            .iter()
            .map(|operation| self.operation(operation))
            .collect()
    }

    fn operation(&self, written: &WrittenOperation) -> Result<LessonOperation, Mistake> {
        Ok(match written {
            WrittenOperation::Print(name) => {
                let bytes = self.jobs.get(name).ok_or_else(|| {
                    let hint = suggest(name, self.jobs.keys().map(String::as_str));
                    self.mistake(name, format!("there is no job {name:?}. {hint}"))
                })?;
                LessonOperation::Print {
                    name: name.clone(),
                    bytes: bytes.clone(),
                }
            }
            WrittenOperation::Set(key, value) => {
                let setting = self
                    .profile
                    .setting(key)
                    .map_err(|error| self.mistake(key, error))?;
                LessonOperation::Set {
                    key: setting.key.clone(),
                    value: setting
                        .accept(value)
                        .map_err(|error| self.mistake(value, error))?,
                }
            }
            WrittenOperation::Act(name) => {
                let action: Action = name.parse().map_err(|error| self.mistake(name, error))?;
                // Only a printer can tell whether its model has the part that an action needs.
                let mut printer = Printer::new(
                    self.profile.clone(),
                    NonVolatile::default(),
                    Options::default(),
                );
                printer
                    .act(action)
                    .map_err(|error| self.mistake(name, error))?;
                LessonOperation::Act(action)
            }
            WrittenOperation::Restart => LessonOperation::Restart,
            WrittenOperation::ClearJam => LessonOperation::ClearJam,
            WrittenOperation::PaperOutAfterMm(length) => {
                LessonOperation::Act(Action::PaperOutAfter(Millimetres(f32::from(*length))))
            }
        })
    }

    /// The part, with its name as the profile writes it.
    fn part(&self, part: PrinterPart) -> Result<PrinterPart, Mistake> {
        match part {
            PrinterPart::Switch(key) => {
                let setting = self
                    .profile
                    .setting(&key)
                    .map_err(|error| self.mistake(&key, error))?;
                Ok(PrinterPart::Switch(setting.key.clone()))
            }
            PrinterPart::Lamp(name) => {
                let names = || self.profile.lamps.iter().map(|lamp| lamp.name.as_str());
                match names().find(|known| known.eq_ignore_ascii_case(&name)) {
                    Some(known) => Ok(PrinterPart::Lamp(known.into())),
                    None => {
                        let hint = suggest(&name, names());
                        Err(self.mistake(&name, format!("there is no lamp {name:?}. {hint}")))
                    }
                }
            }
            PrinterPart::Loop | PrinterPart::Presenter | PrinterPart::Bin
                if self.profile.presenter.is_none() =>
            {
                let why = format!("the {} has no presenter", self.profile.name);
                Err(mistake_in_step(self.index, &["point_at"], &why))
            }
            _ => Ok(part),
        }
    }
}
