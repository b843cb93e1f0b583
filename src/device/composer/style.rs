//! The modes that decide how characters look and how far apart they stand.

use super::Composer;
use crate::font::Face;
use crate::paper::TextStyle;
use crate::profile::{Config, Profile, Quirk};
use crate::raster::Scale;
use crate::units::{Dots, Percent};

/// One of a model's fonts. The profile says which cell each has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Font {
    #[default]
    A,
    B,
    /// A model that has only two fonts uses B in its place.
    C,
}

impl Font {
    pub(super) fn face(self, profile: &Profile, config: &Config) -> Face {
        let [font_a, font_b] = profile.fonts;
        match self {
            Self::A => config.font_a.unwrap_or(font_a),
            Self::B => font_b,
            Self::C => profile.font_c.unwrap_or(font_b),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CharacterWidth {
    /// A single-byte character.
    Half,
    /// A double-byte character, such as a kanji.
    Full,
}

/// The modes that are kept twice: once for half-width characters, and once for full-width ones.
#[derive(Debug, Clone, Copy)]
pub struct SizeAndUnderline {
    pub scale: Scale,
    pub underline: bool,
    /// The underline's thickness. It is remembered while the underline is off.
    pub underline_dots: u8,
}

impl SizeAndUnderline {
    const PLAIN: Self = Self {
        scale: Scale::NORMAL,
        underline: false,
        underline_dots: 1,
    };

    /// Underlines with this many dots. Zero turns the underline off.
    pub fn set_underline(&mut self, dots: u8) {
        self.underline = dots > 0;
        if self.underline {
            self.underline_dots = dots;
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct CharacterStyle {
    pub font: Font,
    pub half_width: SizeAndUnderline,
    pub full_width: SizeAndUnderline,
    /// Double width that ends by itself when the line prints.
    pub double_width_for_line: bool,
    pub emphasis: bool,
    pub double_strike: bool,
    pub overline_dots: u8,
    pub slashed_zero: bool,
    pub reverse: bool,
    pub upside_down: bool,
    /// Turned 90° clockwise. This has no effect in page mode.
    pub rotated: bool,
    pub density: Percent,
}

impl CharacterStyle {
    pub(super) fn new(config: &Config) -> Self {
        Self {
            font: if config.font_b { Font::B } else { Font::A },
            half_width: SizeAndUnderline::PLAIN,
            full_width: SizeAndUnderline::PLAIN,
            double_width_for_line: false,
            emphasis: false,
            double_strike: false,
            overline_dots: 0,
            slashed_zero: false,
            reverse: false,
            upside_down: false,
            rotated: false,
            density: config.density,
        }
    }

    /// A thermal head prints emphasis and double strike alike.
    pub fn is_bold(&self) -> bool {
        self.emphasis || self.double_strike
    }
}

/// Spacing as it was set, before characters are enlarged.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spacing {
    pub line: Dots,
    pub before_half_width: Dots,
    pub after_half_width: Dots,
    pub before_full_width: Dots,
    pub after_full_width: Dots,
}

impl Spacing {
    pub(super) fn new(profile: &Profile) -> Self {
        Self {
            line: profile.line_spacing,
            ..Self::default()
        }
    }
}

impl Composer {
    pub fn style(&self) -> &CharacterStyle {
        &self.style
    }

    pub fn style_mut(&mut self) -> &mut CharacterStyle {
        &mut self.style
    }

    /// The spacing of the mode in use, standard or page.
    pub fn spacing(&self) -> Spacing {
        if self.is_in_page_mode() {
            self.page_spacing
        } else {
            self.standard_spacing
        }
    }

    pub fn spacing_mut(&mut self) -> &mut Spacing {
        if self.is_in_page_mode() {
            &mut self.page_spacing
        } else {
            &mut self.standard_spacing
        }
    }

    /// The spacings of both standard mode and page mode.
    pub fn both_spacings_mut(&mut self) -> [&mut Spacing; 2] {
        [&mut self.standard_spacing, &mut self.page_spacing]
    }

    pub fn set_line_spacing(&mut self, spacing: Dots) {
        self.spacing_mut().line = spacing.min(self.longest_feed());
    }

    /// The cell of a font's single-byte characters.
    pub fn face(&self, font: Font) -> Face {
        font.face(&self.profile, &self.config)
    }

    fn kanji_face(&self, font: Font) -> Face {
        let [with_font_a, with_font_b] = self.profile.kanji_fonts;
        match font {
            Font::A => with_font_a,
            Font::B | Font::C => with_font_b,
        }
    }

    /// How far characters in this style reach below the baseline that a line shares.
    pub(super) fn descent(&self, style: &TextStyle) -> Dots {
        let unscaled = style.face.height() - self.profile.baseline(style.face);
        // A character that lies on its side grows upwards, from the foot of a plain one.
        if style.rotated {
            unscaled
        } else {
            unscaled * style.scale.y
        }
    }

    fn hides_underline(&self) -> bool {
        self.is_text_turned() && self.profile.has(Quirk::TurnedTextNotUnderlined)
    }

    /// How the next character of this width will be drawn.
    pub fn text_style(&self, width: CharacterWidth) -> TextStyle {
        let style = &self.style;
        let spacing = self.spacing();
        let (face, size) = match width {
            CharacterWidth::Half => (self.face(style.font), style.half_width),
            CharacterWidth::Full => (self.kanji_face(style.font), style.full_width),
        };
        let mut scale = size.scale;
        if style.double_width_for_line && width == CharacterWidth::Half {
            scale.x = scale.x.max(2);
        }
        let rotated = style.rotated && !self.is_in_page_mode();

        // Spacing grows with the side of the character that lies along the line.
        let factor = if rotated { scale.y } else { scale.x };
        let (before, after) = match width {
            CharacterWidth::Half => (
                spacing.before_half_width * factor,
                spacing.after_half_width * factor,
            ),
            CharacterWidth::Full => {
                let most = self.profile.max_kanji_spacing;
                let before = (spacing.before_full_width * factor).min(most);
                let after = (spacing.after_full_width * factor).min(most);
                (before, after)
            }
        };
        TextStyle {
            face,
            scale,
            bold: style.is_bold(),
            overline: style.overline_dots,
            slashed_zero: style.slashed_zero,
            underline: if size.underline && !self.hides_underline() {
                size.underline_dots
            } else {
                0
            },
            reverse: style.reverse,
            rotated,
            before,
            after,
        }
    }
}
