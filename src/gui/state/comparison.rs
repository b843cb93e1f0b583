//! Printouts side by side, and how each kind of comparison is made.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::{PaperColumn, PlacedPiece};
use crate::export::diff::{self, DiffSource};
use crate::export::{Format, Paper, png_typeface, read_png};
use crate::gui::design::Tone;
use crate::job::Job;
use crate::paper::{Cut, Fix, Ink, Item, ItemKind, Piece, warnings};
use crate::printer::{NonVolatile, Options};
use crate::profile::Profile;
use crate::raster::{Bitmap, Turn};
use crate::text::plural;
use crate::units::{Dots, Percent};

pub struct Comparison {
    pub title: String,
    /// What was found, in a sentence.
    pub verdict: String,
    pub tone: Tone,
    /// Two, or one for a printout that is only shown.
    pub sides: Vec<ComparedPaper>,
    /// The stretches of rows in which the sides differ.
    pub differences: Vec<Range<Dots>>,
}

#[derive(Clone)]
pub struct ComparedPaper {
    pub heading: String,
    pub facts: String,
    pub column: PaperColumn,
    paper: Paper,
}

impl ComparedPaper {
    pub fn new(heading: String, paper: Paper) -> Self {
        let column = PaperColumn::of(&paper, 1);
        let length = paper.profile.dpi.millimetres(paper.height()).0;
        let warnings = plural(warnings(&paper.diagnostics()).count(), "warning");
        let facts = match column.len() {
            0 => format!("Nothing prints · {warnings}"),
            1 => format!("{length:.0} mm · {warnings}"),
            pieces => format!("{pieces} pieces · {warnings}"),
        };
        Self {
            heading,
            facts,
            column,
            paper,
        }
    }

    pub fn receipt(placed: &PlacedPiece) -> Self {
        Self::new(format!("Receipt {}", placed.number), placed.paper())
    }
}

impl Comparison {
    /// Shows printouts that are expected to differ, so their differences are not tinted.
    pub fn side_by_side(title: String, verdict: &str, sides: Vec<ComparedPaper>) -> Self {
        Self {
            title,
            verdict: verdict.into(),
            tone: Tone::Neutral,
            sides,
            differences: Vec::new(),
        }
    }

    pub fn dot_for_dot(one: ComparedPaper, other: ComparedPaper) -> Self {
        let left = DiffSource::Paper(one.paper.clone());
        let right = DiffSource::Paper(other.paper.clone());
        let found = diff::compare(&left, &right);
        let mut tone = Tone::Warning;
        let verdict = if found.first.is_none() {
            tone = Tone::Good;
            "They are the same, dot for dot.".into()
        } else if found.dots == 0 {
            "The print is the same, but the paper's size differs.".into()
        } else {
            format!("They differ in {}.", plural(found.dots as usize, "dot"))
        };
        Self {
            title: format!("{} and {}", one.heading, other.heading),
            verdict,
            tone,
            sides: vec![one, other],
            differences: merged(&found.rows),
        }
    }

    pub fn with_picture(receipt: &PlacedPiece, name: String, png: &[u8]) -> Result<Self> {
        let dots = read_png(png).with_context(|| format!("Cannot compare with {name}"))?;
        // A picture that was saved in the other typeface must not count as different for that.
        let paper = receipt.paper().in_typeface(png_typeface(png));
        let one = ComparedPaper::new(format!("Receipt {}", receipt.number), paper);
        let size = format!("{} × {} dots", dots.width(), dots.height());
        let mut other = ComparedPaper::new(name, picture_as_paper(dots, receipt));
        other.facts = size;
        Ok(Self::dot_for_dot(one, other))
    }

    /// Prints the receipt's bytes on another model, with its factory settings.
    pub fn on_model(receipt: &PlacedPiece, profile: Arc<Profile>) -> Result<Self> {
        let paper = receipt.paper();
        let other = reprint(
            receipt,
            profile,
            NonVolatile::default(),
            &paper.to_vec(Format::Bytes),
        )?;
        Ok(Self::side_by_side(
            format!("Receipt {} on two models", receipt.number),
            "The other model is as it left the factory.",
            vec![
                ComparedPaper::new(paper.profile.name.clone(), paper),
                ComparedPaper::new(other.profile.name.clone(), other),
            ],
        ))
    }

    pub fn with_fix(receipt: &PlacedPiece, fix: &Fix, memory: NonVolatile) -> Result<Self> {
        const OUTSIDE_RECEIPT: &str = "Those bytes were sent with another receipt";
        let paper = receipt.paper();
        let origin = paper.origin();
        if fix.bytes.start < origin {
            bail!(OUTSIDE_RECEIPT);
        }
        let in_receipt = Fix {
            bytes: fix.bytes.start.saturating_sub(origin)..fix.bytes.end.saturating_sub(origin),
            send: fix.send.clone(),
        };
        let job = in_receipt
            .apply(&paper.to_vec(Format::Bytes))
            .context(OUTSIDE_RECEIPT)?;
        let fixed = reprint(receipt, receipt.profile.clone(), memory, &job)?;
        Ok(Self::side_by_side(
            format!("Receipt {} with the fix", receipt.number),
            "This is a preview. Nothing was sent to your printer.",
            vec![
                ComparedPaper::new("As sent".into(), paper),
                ComparedPaper::new("With the fix".into(), fixed),
            ],
        ))
    }
}

fn reprint(
    original: &PlacedPiece,
    profile: Arc<Profile>,
    memory: NonVolatile,
    job: &[u8],
) -> Result<Paper> {
    let options = Options {
        typeface: original.piece.typeface,
        ..Options::default()
    };
    Ok(Job::new(profile, memory, options).print(job)?.paper)
}

/// Joins ranges of rows that have only a thin gap between them, so that a changed line is tinted as one.
fn merged(rows: &[Range<usize>]) -> Vec<Range<Dots>> {
    const GAP: Dots = Dots(12);
    let mut merged: Vec<Range<Dots>> = Vec::new();
    for rows in rows {
        let rows = Dots::from_count(rows.start)..Dots::from_count(rows.end);
        match merged.last_mut() {
            Some(last) if rows.start - last.end <= GAP => last.end = rows.end,
            _ => merged.push(rows),
        }
    }
    merged
}

fn picture_as_paper(dots: Bitmap, original: &PlacedPiece) -> Paper {
    let mut piece = Piece::blank(dots.width(), original.piece.paper_width, dots.height());
    piece.cut = Cut::Full;
    piece.add(Item {
        descent: Dots::ZERO,
        rect: dots.bounds(),
        bytes: 0..0,
        kind: ItemKind::Image,
        ink: Ink::Dots(dots.into()),
        turn: Turn::None,
        density: Percent::default(),
    });
    Paper::of(&original.profile, piece.into())
}
