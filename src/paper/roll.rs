//! The paper that is still on the printer, and where the head stands on it.

use super::{Cut, Item, Media, Piece, TextLine};
use crate::font::Typeface;
use crate::units::{Dots, Millimetres};

/// Rows count from the edge that the last cut left.
#[derive(Debug)]
pub struct Roll {
    piece: Piece,
    /// The row that prints next.
    head: Dots,
    head_to_cutter: Dots,
    /// The row that page lengths count from.
    top_of_form: Dots,
    /// The end of the lowest item.
    printed_to: Dots,
    /// The row of a black mark, kept so that the marks stay in place if marked paper is deselected and then selected
    /// again. A cut forgets it.
    known_mark: Option<Dots>,
    has_searched_for_mark: bool,
}

impl Roll {
    /// Makes a roll that has just been cut, so that blank paper reaches from the head to the cutter.
    pub fn new(width: Dots, paper_width: Millimetres, head_to_cutter: Dots) -> Self {
        Self {
            piece: Piece::blank(width, paper_width, head_to_cutter),
            head: head_to_cutter,
            head_to_cutter,
            top_of_form: head_to_cutter,
            printed_to: Dots::ZERO,
            known_mark: None,
            has_searched_for_mark: false,
        }
    }

    /// The same roll, with its text drawn in another typeface.
    pub fn drawn_in(mut self, typeface: Typeface) -> Self {
        self.piece.typeface = typeface;
        self
    }

    pub fn piece(&self) -> &Piece {
        &self.piece
    }

    pub fn head(&self) -> Dots {
        self.head
    }

    pub fn head_to_cutter(&self) -> Dots {
        self.head_to_cutter
    }

    /// The row that is under the cutter.
    pub fn at_cutter(&self) -> Dots {
        self.head - self.head_to_cutter
    }

    /// Whether nothing has been printed or fed since the last cut.
    pub fn is_fresh(&self) -> bool {
        !self.piece.is_inked() && self.piece.length <= self.head_to_cutter
    }

    pub fn top_of_form(&self) -> Dots {
        self.top_of_form
    }

    pub fn set_top_of_form(&mut self) {
        self.top_of_form = self.head;
    }

    pub fn set_width(&mut self, width: Dots, paper_width: Millimetres) {
        self.piece.width = width;
        self.piece.paper_width = paper_width;
    }

    pub fn set_media(&mut self, media: Media) {
        if let Media::Marked { first, .. } = self.piece.media {
            self.known_mark = Some(first);
        }
        self.piece.media = media;
    }

    /// The row of a black mark. If none is known, one is taken to be at the cut edge.
    pub fn last_known_mark(&self) -> Dots {
        self.known_mark.unwrap_or(Dots::ZERO)
    }

    /// Notes a search for a black mark, and returns whether it is the first since the last cut.
    pub fn begin_mark_search(&mut self) -> bool {
        let is_first = !self.has_searched_for_mark;
        self.has_searched_for_mark = true;
        is_first
    }

    /// Prints things whose rows count from the head. The paper does not move.
    pub fn print(&mut self, items: Vec<Item>, lines: Vec<TextLine>) {
        for item in items {
            self.printed_to = self.printed_to.max(self.head + item.rect.bottom());
            self.piece.add(item.moved(Dots::ZERO, self.head));
        }
        for mut line in lines {
            line.row += self.head;
            self.piece.add_line(line);
        }
    }

    /// Moves the paper. A backward feed stops when the cut edge reaches the head.
    pub fn feed(&mut self, rows: Dots) {
        self.head = (self.head + rows).max(Dots::ZERO);
        self.piece.length = self.piece.length.max(self.head);
    }

    /// Brings the head to the end of all that has been printed or fed.
    pub fn feed_to_end(&mut self) {
        self.feed(self.piece.length.max(self.printed_to) - self.head);
    }

    /// Cuts at the cutter, and returns the piece that comes off. A cut at the edge gives none.
    pub fn cut(&mut self, cut: Cut) -> Option<Piece> {
        let row = self.at_cutter();
        if row <= Dots::ZERO {
            return None;
        }
        let mut rest = self.piece.split_off(row);
        if cut == Cut::Tear
            && let Media::Labels { first, .. } = &mut rest.media
        {
            // The printer finds the next label's top again after a tear.
            *first = self.head_to_cutter;
        }
        self.head = self.head_to_cutter;
        self.top_of_form = self.head;
        self.printed_to -= row;
        self.known_mark = None;
        self.has_searched_for_mark = false;
        self.piece.cut = cut;
        Some(std::mem::replace(&mut self.piece, rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roll() -> Roll {
        Roll::new(Dots(576), Millimetres(80.0), Dots(100))
    }

    #[test]
    fn a_cut_leaves_the_paper_between_the_head_and_the_cutter() {
        let mut roll = roll();
        roll.feed(Dots(30));
        assert_eq!(roll.cut(Cut::Full).unwrap().length, Dots(30));
        assert!(roll.is_fresh());
        assert!(roll.cut(Cut::Full).is_none());
    }

    #[test]
    fn a_backward_feed_stops_at_the_cut_edge() {
        let mut roll = roll();
        roll.feed(Dots(-500));
        assert_eq!((roll.head(), roll.piece().length), (Dots(0), Dots(100)));
    }
}
