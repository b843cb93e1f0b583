//! The international character sets, which replace twelve ASCII codes.

use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum International {
    Usa,
    France,
    Germany,
    Uk,
    Denmark1,
    Sweden,
    Italy,
    Spain1,
    Japan,
    Norway,
    Denmark2,
    Spain2,
    LatinAmerica,
    Korea,
    Slovenia,
    China,
    Vietnam,
    /// No table of this set was found, so it replaces nothing.
    Arabia,
    Ireland,
    Legal,
}

/// The characters that a set replaces, in the order in which each set lists its own.
const REPLACED: &str = "#$@[\\]^`{|}~";

impl International {
    pub fn character(self, ascii: u8) -> char {
        let characters = match self {
            Self::Usa | Self::Arabia | Self::Ireland => return ascii.into(),
            Self::France => "#$à°ç§^`éùè¨",
            Self::Germany => "#$§ÄÖÜ^`äöüß",
            Self::Uk => "£$@[\\]^`{|}~",
            Self::Denmark1 => "#$@ÆØÅ^`æøå~",
            Self::Sweden => "#¤ÉÄÖÅÜéäöåü",
            Self::Italy => "#$@°\\é^ùàòèì",
            Self::Spain1 => "₧$@¡Ñ¿^`¨ñ}~",
            Self::Japan => "#$@[¥]^`{|}~",
            Self::Norway => "#¤ÉÆØÅÜéæøåü",
            Self::Denmark2 => "#$ÉÆØÅÜéæøåü",
            Self::Spain2 => "#$á¡Ñ¿é`íñóú",
            Self::LatinAmerica => "#$á¡Ñ¿éüíñóú",
            Self::Korea => "#$@[₩]^`{|}~",
            Self::Slovenia => "#$ŽŠĐĆČžšđćč",
            Self::China => "#¥@[\\]^`{|}~",
            Self::Legal => "#$§°'\"¶`©®†™",
            Self::Vietnam => "₫$@[\\]^`{|}~",
        };
        REPLACED
            .find(char::from(ascii))
            .and_then(|index| characters.chars().nth(index))
            .unwrap_or(ascii.into())
    }
}

#[cfg(test)]
mod tests {
    use super::International;

    #[test]
    fn a_set_replaces_only_its_own_codes() {
        assert_eq!(International::Germany.character(b'~'), 'ß');
        assert_eq!(International::Uk.character(b'#'), '£');
        assert_eq!(International::Uk.character(b'A'), 'A');
    }
}
