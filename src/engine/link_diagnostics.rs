//! The diagnostics that only the engine can give, because they are about clients and not about commands.

use std::sync::Arc;

use super::Engine;
use super::authorship::{Authorship, NewInk};
use super::notice::Notice;
use crate::input::Protocol;
use crate::paper::{Diagnostic, DiagnosticCode, Piece, Severity, add_or_count};
use crate::printer::Host;

impl Engine {
    fn diagnose(&mut self, severity: Severity, code: DiagnosticCode, message: &str) {
        (self.on_notice)(Notice::Diagnostic(Diagnostic::new(
            severity,
            code,
            0..0,
            message,
        )));
    }

    pub(super) fn warn_of_wrong_protocol(&mut self, protocol: Protocol) {
        let code = DiagnosticCode::WrongLanguage;
        self.diagnose(Severity::Warning, code, protocol.advice());
    }

    pub(super) fn mark_reset(&mut self, host: Host) {
        if let Some(client) = self.clients.get_mut(&host) {
            client.mark_reset();
        }
    }

    /// Call it when the printer has dealt with all that arrived from a client whose connection was reset. Nothing
    /// tells how much was lost, so it is a warning only if the job visibly breaks off.
    pub(super) fn report_reset(&mut self, label: &str) {
        let breaks_off = self.printer.is_mid_command() || self.authorship.is_author(label);
        let (severity, consequence) = if breaks_off {
            (Severity::Warning, "its job breaks off, and the rest")
        } else if self.timer.has_printed() {
            (Severity::Note, "anything that it sent after its last cut")
        } else {
            return;
        };
        let message = format!(
            "{label} reset its connection, as closing with a reply unread does, so {consequence} may be lost; read \
             the printer's replies before closing"
        );
        self.diagnose(severity, DiagnosticCode::ConnectionReset, &message);
    }

    /// Looks at what has been printed on the uncut paper since the last call.
    pub(super) fn follow_printing(&mut self) {
        let client = self.turns.current().and_then(|it| self.clients.get(&it));
        let label = client.map(|client| client.label());
        let origin = self.printer.origin_of_uncut_paper();
        let ink = self
            .authorship
            .observe(self.printer.uncut_paper(), origin, label);
        if ink != NewInk::None {
            self.timer.printed(self.now);
        }
        if let NewInk::Mixed { severity, message } = ink {
            self.printer
                .diagnose_here(severity, DiagnosticCode::JobsMixed, &message);
            self.deliver_outputs();
        }
    }

    /// Does what `follow_printing` does, for a piece that has just been cut off. The printer no longer has that piece,
    /// so the diagnostic is added here.
    pub(super) fn follow_printing_to_cut(&mut self, piece: &mut Piece) {
        let client = self.turns.current().and_then(|it| self.clients.get(&it));
        let label = client.map(|client| client.label());
        let ink = self.authorship.observe(piece, piece.journal.origin, label);
        self.authorship = Authorship::default();
        if ink != NewInk::None {
            self.timer.printed(self.now);
        }
        if let NewInk::Mixed { severity, message } = ink {
            let start = piece.journal.origin;
            let mut diagnostic =
                Diagnostic::new(severity, DiagnosticCode::JobsMixed, start..start, message);
            diagnostic.row = piece.length;
            add_or_count(
                Arc::make_mut(&mut piece.journal.diagnostics),
                diagnostic.clone(),
            );
            (self.on_notice)(Notice::Diagnostic(diagnostic));
        }
    }
}
