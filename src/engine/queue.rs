//! Bytes on their way to the printer.

use std::collections::VecDeque;

/// Small, so that blocks fit the holes that old receipts leave in the heap.
const BLOCK: usize = 4096;

#[derive(Debug, Default)]
pub struct Queue {
    /// None is empty, and all but the last are full.
    blocks: VecDeque<Vec<u8>>,
    /// How much of the first block has gone.
    gone: usize,
}

impl Queue {
    pub fn len(&self) -> usize {
        self.blocks.back().map_or(0, |last| (self.blocks.len() - 1) * BLOCK + last.len() - self.gone)
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn first_mut(&mut self) -> Option<&mut u8> {
        self.blocks.front_mut()?.get_mut(self.gone)
    }

    pub fn last(&self) -> Option<u8> {
        self.blocks.back()?.last().copied()
    }

    pub fn push(&mut self, mut bytes: &[u8]) {
        if let Some(last) = self.blocks.back_mut() {
            let (now, later) = bytes.split_at(bytes.len().min(BLOCK - last.len()));
            last.extend_from_slice(now);
            bytes = later;
        }
        self.blocks.extend(bytes.chunks(BLOCK).map(<[u8]>::to_vec));
    }

    /// The first `count` bytes.
    pub fn peek(&self, mut count: usize) -> impl Iterator<Item = &[u8]> {
        let mut skip = self.gone;
        self.blocks.iter().map_while(move |block| {
            let rest = &block[std::mem::take(&mut skip)..];
            let part = &rest[..count.min(rest.len())];
            count -= part.len();
            (!part.is_empty()).then_some(part)
        })
    }

    /// Returns how many there were to discard.
    pub fn discard(&mut self, count: usize) -> usize {
        let count = count.min(self.len());
        self.gone += count;
        while let Some(block) = self.blocks.pop_front_if(|block| block.len() <= self.gone) {
            self.gone -= block.len();
        }
        count
    }
}
