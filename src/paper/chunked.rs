//! A growing list that is cheap to clone, because clones share its chunks.
//!
//! The window takes a snapshot of the uncut paper many times a second, however long that is.

use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Chunked<T, const CHUNK: usize = 512> {
    chunks: Vec<Arc<Vec<T>>>,
    len: usize,
}

impl<T, const CHUNK: usize> Default for Chunked<T, CHUNK> {
    fn default() -> Self {
        Self {
            chunks: Vec::new(),
            len: 0,
        }
    }
}

impl<T: Clone, const CHUNK: usize> Chunked<T, CHUNK> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.chunks.get(index / CHUNK)?.get(index % CHUNK)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        Arc::make_mut(self.chunks.get_mut(index / CHUNK)?).get_mut(index % CHUNK)
    }

    pub fn last(&self) -> Option<&T> {
        self.chunks.last()?.last()
    }

    pub fn last_mut(&mut self) -> Option<&mut T> {
        Arc::make_mut(self.chunks.last_mut()?).last_mut()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    pub fn slices(&self) -> impl Iterator<Item = &[T]> {
        self.chunks.iter().map(|chunk| chunk.as_slice())
    }

    /// The index of the first entry for which `before` is false, as in [`slice::partition_point`].
    pub fn partition_point(&self, before: impl Fn(&T) -> bool) -> usize {
        let chunks_before = self
            .chunks
            .partition_point(|chunk| chunk.last().is_some_and(&before));
        match self.chunks.get(chunks_before) {
            Some(chunk) => chunks_before * CHUNK + chunk.partition_point(before),
            None => self.len,
        }
    }

    pub fn push(&mut self, value: T) {
        self.chunk_with_room().push(value);
        self.len += 1;
    }

    pub fn extend_from_slice(&mut self, mut values: &[T]) {
        while !values.is_empty() {
            let room = CHUNK - self.len % CHUNK;
            let (fitting, rest) = values.split_at(values.len().min(room));
            self.chunk_with_room().extend_from_slice(fitting);
            self.len += fitting.len();
            values = rest;
        }
    }

    /// The chunk that the next entry goes in: the last one, or a new one if that is full. A chunk that a clone shares
    /// is copied first.
    fn chunk_with_room(&mut self) -> &mut Vec<T> {
        let index = self.len / CHUNK;
        self.chunks.resize_with(index + 1, Arc::default);
        Arc::make_mut(&mut self.chunks[index])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn up_to_ten() -> Chunked<u8, 4> {
        let mut list = Chunked::default();
        list.push(0);
        list.extend_from_slice(&[1, 2, 3, 4, 5, 6, 7, 8, 9]);
        list
    }

    #[test]
    fn entries_are_found_across_chunks() {
        let list = up_to_ten();
        assert_eq!((list.get(4), list.last()), (Some(&4), Some(&9)));
        assert_eq!(list.partition_point(|&entry| entry < 8), 8);
        assert_eq!(list.partition_point(|_| true), 10);
    }

    #[test]
    fn a_clone_does_not_see_later_changes() {
        let mut list = up_to_ten();
        let snapshot = list.clone();
        list.push(10);
        *list.get_mut(0).unwrap() = 99;
        assert!(snapshot.iter().copied().eq(0..10));
    }
}
