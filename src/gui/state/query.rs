//! The answer to a question that is too slow to ask in a frame.

use crossbeam_channel::{Receiver, TryRecvError, bounded};
use eframe::egui::Context;

use crate::spawn;

/// Keeps the last answer on show while a thread finds the next. At most one thread runs at a time.
pub struct BackgroundQuery<Question, Answer> {
    answered: Option<(Question, Result<Answer, String>)>,
    pending: Option<(Question, Receiver<Result<Answer, String>>)>,
}

impl<Question, Answer> Default for BackgroundQuery<Question, Answer> {
    fn default() -> Self {
        Self {
            answered: None,
            pending: None,
        }
    }
}

impl<Question, Answer> BackgroundQuery<Question, Answer>
where
    Question: Clone + PartialEq + Send + 'static,
    Answer: Send + 'static,
{
    /// The question that `answer` is the answer to.
    pub fn question(&self) -> Option<&Question> {
        let (question, _) = self.answered.as_ref()?;
        Some(question)
    }

    pub fn answer(&self) -> Option<&Result<Answer, String>> {
        let (_, answer) = self.answered.as_ref()?;
        Some(answer)
    }

    /// Call it every frame. It runs `find` only when the question has changed.
    pub fn ask(
        &mut self,
        context: &Context,
        question: Question,
        find: impl FnOnce(&Question) -> Result<Answer, String> + Send + 'static,
    ) {
        if let Some((asked, receiver)) = &self.pending {
            let answer = match receiver.try_recv() {
                Ok(answer) => answer,
                Err(TryRecvError::Empty) => return,
                Err(TryRecvError::Disconnected) => Err("the search stopped".into()),
            };
            self.answered = Some((asked.clone(), answer));
            self.pending = None;
        }
        if self.question() == Some(&question) {
            return;
        }

        let (sender, receiver) = bounded(1);
        let context = context.clone();
        let asked = question.clone();
        let started = spawn::thread("query", move || {
            if sender.send(find(&asked)).is_ok() {
                context.request_repaint();
            }
        });
        match started {
            Ok(_) => self.pending = Some((question, receiver)),
            Err(error) => self.answered = Some((question, Err(error.to_string()))),
        }
    }
}
