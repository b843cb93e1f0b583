//! A copy of the engine's state. It shares the paper, so it is cheap, and its readers never make the printer wait.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::real_time_log::RealTimeRecord;
use super::transport::ClientKind;
use crate::export::Paper;
use crate::lang::xml::TargetModel;
use crate::paper::Piece;
use crate::printer::{Options, PrinterState};
use crate::profile::Profile;
use crate::store::{Evidence, History, RecentReceipts};

#[derive(Debug, Clone)]
pub struct Snapshot {
    pub profile: Arc<Profile>,
    pub options: Options,
    pub state: PrinterState,
    pub receipts: RecentReceipts,
    /// The paper that is still on the printer.
    pub piece: Arc<Piece>,
    /// The clients that are connected, and those that have gone but whose bytes still wait.
    pub clients: Vec<ClientInfo>,
    /// How many bytes clients have sent that the printer has not yet taken.
    pub queued: usize,
    /// The latest real-time commands outside any job. They are logged only while the engine has a watcher.
    pub real_time_log: Vec<RealTimeRecord>,
    /// The times here and in `state` count from this moment.
    pub epoch: Instant,
    pub drawer_pulsed: Option<Duration>,
    pub buzzer_ends: Option<Duration>,
}

#[derive(Debug, Clone)]
pub struct ClientInfo {
    pub kind: ClientKind,
    pub label: String,
    pub has_turn: bool,
    /// How many of its bytes the printer has not yet taken.
    pub queued: usize,
}

impl Snapshot {
    /// What goes into the evidence bundle, given the same printer's history.
    pub fn evidence<'a>(&'a self, history: &'a History) -> Evidence<'a> {
        Evidence {
            history,
            profile: &self.profile,
            state: &self.state,
            uncut_piece: &self.piece,
        }
    }

    /// All the paper that is kept, ending with the uncut piece.
    pub fn roll(&self) -> Paper {
        let mut pieces = Vec::new();
        for (_, receipt) in self.receipts.numbered() {
            pieces.extend_from_slice(&receipt.pieces);
        }
        pieces.push(self.piece.clone());
        Paper {
            profile: self.profile.clone(),
            pieces,
        }
    }

    /// The model and its settings, for translating an XML document or a picture into commands.
    pub fn target_model(&self) -> TargetModel<'_> {
        TargetModel {
            profile: &self.profile,
            config: &self.state.config,
            text_code: Some(self.state.text_code),
        }
    }
}
