//! Sorts the states of a level into batches of one shape.

use std::ops::Range;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::layout::{Layout, has_shape};
use crate::analysis::Node;

/// These two keep what waits to a few megabytes.
const MOST_SHAPES: usize = 4096;
const MOST_WORDS: usize = 1 << 19;

/// States of one shape.
#[derive(Default)]
pub struct Batch {
    mask: Vec<u64>,
    /// The words of a record: a key, and what the search keeps with it.
    pub stride: usize,
    pub records: Vec<u64>,
    pub nodes: Vec<Node>,
}

impl Batch {
    #[inline]
    pub fn key(&self, index: usize) -> &[u64] {
        &self.records[index * self.stride..][..self.mask.len()]
    }

    #[inline]
    pub fn record(&self, index: usize) -> &[u64] {
        &self.records[index * self.stride..][..self.stride]
    }

    pub fn clear(&mut self) {
        self.records.clear();
        self.nodes.clear();
    }
}

#[derive(Default)]
pub struct Batches {
    pub by_shape: IndexMap<Vec<u64>, Batch, RandomState>,
    mask: Vec<u64>,
    shape: Vec<u64>,
    waiting_words: usize,
}

impl Batches {
    /// Reads records until none is unread or some batches must be taken, and gives the numbers of those.
    ///
    /// A record has `extra` words after its key, and `node` names it by its offset.
    pub fn fill(
        &mut self,
        layout: &Layout,
        (records, unread): (&[u64], &mut Range<usize>),
        (extra, most): (usize, usize),
        node: impl Fn(usize) -> Node,
    ) -> Option<Range<usize>> {
        while unread.start < unread.end {
            let index = self.index_of(layout, &records[unread.start..], extra);
            let (shape, batch) = self.by_shape.get_index_mut(index).expect("the index is in range");
            let (start, room) = (unread.start, most.min(MOST_WORDS.div_ceil(batch.stride)) - batch.nodes.len());
            let alike = records[unread.clone()].chunks_exact(batch.stride).take(room);
            let count = alike.take_while(|record| has_shape(record, &batch.mask, shape)).count();
            unread.start += count * batch.stride;
            batch.records.extend_from_slice(&records[start..unread.start]);
            batch.nodes.extend((0..count).map(|number| node(start + number * batch.stride)));
            self.waiting_words += count * batch.stride;
            if count == room {
                self.waiting_words -= batch.records.len();
                return Some(index..index + 1);
            }
            if self.by_shape.len() > MOST_SHAPES || self.waiting_words > MOST_WORDS {
                return Some(0..self.by_shape.len());
            }
        }
        None
    }

    fn index_of(&mut self, layout: &Layout, words: &[u64], extra: usize) -> usize {
        layout.shape_mask(words, &mut self.mask);
        self.shape.clear();
        self.shape.extend(self.mask.iter().zip(words).map(|(mask, word)| mask & word));
        self.by_shape.get_index_of(&self.shape).unwrap_or_else(|| {
            let batch = Batch { mask: self.mask.clone(), stride: self.mask.len() + extra, ..Batch::default() };
            self.by_shape.insert_full(self.shape.clone(), batch).0
        })
    }

    /// Empties the batches that were taken.
    pub fn clear(&mut self, taken: Range<usize>) {
        if taken.len() == 1 && self.by_shape.len() > 1 {
            return self.by_shape[taken.start].clear();
        }
        self.by_shape.truncate(usize::from(taken.len() == 1));
        self.by_shape.values_mut().for_each(Batch::clear);
        self.waiting_words = 0;
    }
}
