//! Spots a command that ends in the wrong place: a parameter, a terminator or a length is off.
//!
//! What gives such a command away is what follows it. So a suspect is kept, with the bytes after
//! it, until the next whole command. `repair` then looks for a change that makes sense of them all.

use super::evidence::{FramingEvidence, is_introducer};
use super::repair;
use super::syntax::{Framing, Reading, Syntax};
use crate::device::Recorder;
use crate::units::{Dots, Offset};

/// No more than this is kept of a suspect, or of what follows it.
const MOST_BYTES: usize = 1 << 17;
/// A command that is longer than this carries data, and is not just parameters.
const LONGEST_FIXED: usize = 12;

#[derive(Debug, Default)]
pub struct FramingChecker {
    suspect: Option<Suspect>,
}

#[derive(Debug)]
struct Suspect {
    evidence: FramingEvidence,
    /// Where the head stood when the command came.
    row: Dots,
}

impl FramingChecker {
    pub fn add_text(&mut self, bytes: &[u8], syntax: &impl Syntax, recorder: &mut Recorder) {
        let Some(suspect) = &mut self.suspect else {
            return;
        };
        let evidence = &mut suspect.evidence;
        evidence
            .bytes
            .extend_from_slice(&bytes[..bytes.len().min(MOST_BYTES)]);
        if evidence.bytes.len() - evidence.length >= evidence.most_to_follow().min(MOST_BYTES) {
            self.judge(syntax, recorder);
        }
    }

    /// Takes the current command. `is_sound` says whether the model found nothing wrong in it.
    pub fn add_command(
        &mut self,
        bytes: &[u8],
        is_sound: bool,
        syntax: &impl Syntax,
        recorder: &mut Recorder,
    ) {
        if is_sound && bytes.len() >= 2 {
            // This command's own data must not be taken for more of a picture before it.
            self.suspect
                .take_if(|suspect| suspect.evidence.is_whole_picture());
        }
        self.add_text(bytes, syntax, recorder);
        if bytes.len() < 2 {
            return;
        }
        // The dots that run on from a picture may hold anything, sound commands too.
        let runs_on = self
            .suspect
            .as_ref()
            .is_some_and(|it| it.evidence.may_run_on_past(bytes.len()));
        if is_sound && !runs_on {
            self.judge(syntax, recorder);
        }
        if self.suspect.is_none() && bytes.len() <= MOST_BYTES {
            let framing = syntax.framing(bytes);
            if is_worth_watching(bytes, is_sound, &framing) {
                let name = recorder.command_name().into();
                self.suspect = Some(Suspect {
                    evidence: FramingEvidence::new(
                        name,
                        recorder.command_start(),
                        bytes,
                        framing,
                        is_sound,
                    ),
                    row: recorder.row(),
                });
            }
        }
    }

    /// Judges what is in doubt before a cut, so that the verdict is on the receipt that it concerns.
    pub fn end_receipt(&mut self, syntax: &impl Syntax, recorder: &mut Recorder) {
        let is_earlier = |suspect: &Suspect| suspect.evidence.start < recorder.command_start();
        if self.suspect.as_ref().is_some_and(is_earlier) {
            self.judge(syntax, recorder);
        }
    }

    /// Judges what is still in doubt. `unread` is the start of a command that never ended.
    pub fn end_job(&mut self, unread: &[u8], syntax: &impl Syntax, recorder: &mut Recorder) {
        self.add_text(unread, syntax, recorder);
        self.judge_at_end_of_job(syntax, recorder);
        if let Reading::Incomplete { name, .. } = syntax.read(unread)
            && (3..=MOST_BYTES).contains(&unread.len())
        {
            let is_sound = false;
            let mut evidence = FramingEvidence::new(
                name,
                recorder.offset(),
                unread,
                syntax.framing(unread),
                is_sound,
            );
            evidence.never_ended = true;
            self.suspect = Some(Suspect {
                evidence,
                row: recorder.row(),
            });
            self.judge_at_end_of_job(syntax, recorder);
        }
    }

    /// Forgets the suspect, because the bytes that come next do not follow on from it.
    pub fn clear(&mut self) {
        self.suspect = None;
    }

    fn judge_at_end_of_job(&mut self, syntax: &impl Syntax, recorder: &mut Recorder) {
        if let Some(suspect) = &mut self.suspect {
            suspect.evidence.job_ended = true;
        }
        self.judge(syntax, recorder);
    }

    fn judge(&mut self, syntax: &impl Syntax, recorder: &mut Recorder) {
        let Some(Suspect { mut evidence, row }) = self.suspect.take() else {
            return;
        };
        if let Some(mut mistake) = repair::find(&mut evidence, syntax) {
            mistake.diagnostic.row = row;
            let consequences = evidence.start..evidence.start + mistake.reach as Offset;
            recorder.add_root_cause(mistake.diagnostic, consequences);
        }
    }
}

/// Whether the command could have ended in the wrong place. Most are ruled out here, which keeps the checker cheap.
fn is_worth_watching(bytes: &[u8], is_sound: bool, framing: &Framing) -> bool {
    let tail = &bytes[bytes.len().saturating_sub(LONGEST_FIXED).max(2)..];
    let may_hold_a_command = tail.iter().copied().any(is_introducer);
    match framing {
        Framing::Fixed => bytes.len() <= LONGEST_FIXED && may_hold_a_command,
        Framing::Opaque => false,
        Framing::List { .. } => bytes.last() != Some(&0),
        Framing::Terminated { start, .. } => {
            let data = bytes.get(*start..bytes.len() - 1).unwrap_or_default();
            !is_sound
                || data
                    .iter()
                    .any(|&byte| byte == b'\n' || is_introducer(byte))
        }
        Framing::Function(_) => !is_sound || may_hold_a_command,
        Framing::Barcode(_) | Framing::Symbol(_) | Framing::Picture(_) => true,
    }
}
