//! Characters that the host has drawn itself.

use std::collections::BTreeMap;

use super::{Memory, NoRoom};
use crate::device::composer::Font;
use crate::profile::Quirk;
use crate::raster::Bitmap;

/// The two kinds of character that a host can define. The manuals use these names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CharacterStore {
    /// Single-byte characters.
    Download,
    /// Double-byte characters.
    External,
}

#[derive(Debug, Default)]
pub(super) struct UserCharacters {
    /// The single-byte glyphs, by font and code.
    download: BTreeMap<(Font, u8), Bitmap>,
    /// The double-byte glyphs, by their place among the external codes.
    external: BTreeMap<u8, Bitmap>,
    /// Some models can give a store's memory to download images. A store that is freed holds no characters.
    download_freed: bool,
    external_freed: bool,
}

impl Memory {
    fn download_key(&self, font: Font, code: u8) -> (Font, u8) {
        if self.profile.has(Quirk::OneDownloadSet) {
            (Font::A, code)
        } else {
            (font, code)
        }
    }

    pub fn download_character(&self, font: Font, code: u8) -> Option<&Bitmap> {
        self.characters.download.get(&self.download_key(font, code))
    }

    pub fn define_download_character(&mut self, font: Font, code: u8, glyph: Bitmap) {
        let key = self.download_key(font, code);
        self.characters.download.insert(key, glyph);
        if self.profile.has(Quirk::CharactersAndImageShareMemory) {
            self.download_images.clear();
        }
    }

    pub fn delete_download_character(&mut self, font: Font, code: u8) {
        let key = self.download_key(font, code);
        self.characters.download.remove(&key);
    }

    pub(super) fn delete_download_characters(&mut self) {
        self.characters.download.clear();
    }

    pub fn external_character(&self, place: u8) -> Option<&Bitmap> {
        self.characters.external.get(&place)
    }

    pub fn define_external_character(&mut self, place: u8, glyph: Bitmap) {
        self.characters.external.insert(place, glyph);
    }

    pub fn delete_external_character(&mut self, place: u8) {
        self.characters.external.remove(&place);
    }

    pub fn is_freed(&self, store: CharacterStore) -> bool {
        match store {
            CharacterStore::Download => self.characters.download_freed,
            CharacterStore::External => self.characters.external_freed,
        }
    }

    /// Deletes a store's characters, and gives its memory to download images.
    pub fn free(&mut self, store: CharacterStore) {
        match store {
            CharacterStore::Download => self.characters.download.clear(),
            CharacterStore::External => self.characters.external.clear(),
        }
        self.set_freed(store, true);
    }

    /// Takes a store's memory back, unless download images are using it.
    pub fn reserve(&mut self, store: CharacterStore) -> Result<(), NoRoom> {
        if self.is_freed(store) {
            NoRoom::check(self.size_of(store), self.free_user_memory())?;
        }
        self.set_freed(store, false);
        Ok(())
    }

    /// The bytes of user memory that are set aside for characters.
    pub(super) fn reserved_for_characters(&self) -> usize {
        let mut bytes = 0;
        for store in [CharacterStore::Download, CharacterStore::External] {
            if !self.is_freed(store) {
                bytes += self.size_of(store);
            }
        }
        bytes
    }

    fn size_of(&self, store: CharacterStore) -> usize {
        let (download, external) = self.profile.memory.reserved.unwrap_or_default();
        match store {
            CharacterStore::Download => download,
            CharacterStore::External => external,
        }
    }

    fn set_freed(&mut self, store: CharacterStore, freed: bool) {
        match store {
            CharacterStore::Download => self.characters.download_freed = freed,
            CharacterStore::External => self.characters.external_freed = freed,
        }
    }
}
