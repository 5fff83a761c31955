//! A bucket queue for 16-bit keys.

use crate::model::NodeId;

/// Keys that share a bucket. Any order is correct for a label-correcting search.
const BUCKET_SPAN: u16 = 16;
const BUCKETS: usize = (1 << 16) / BUCKET_SPAN as usize;
const END: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct BucketQueue {
    /// Bit `w` tells whether word `w` of `filled` has a bit set.
    summary: u64,
    filled: [u64; BUCKETS / 64],
    heads: Box<[u32; BUCKETS]>,
    /// A node and the next entry of its bucket.
    entries: Vec<(NodeId, u32)>,
}

impl BucketQueue {
    pub fn new() -> Self {
        Self { summary: 0, filled: [0; 64], heads: Box::new([END; BUCKETS]), entries: Vec::new() }
    }

    /// Entries since the queue was cleared.
    pub fn pushed(&self) -> usize {
        self.entries.len()
    }

    pub fn clear(&mut self) {
        self.summary = 0;
        self.filled.fill(0);
        self.entries.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, key: u16, node: NodeId) {
        let bucket = usize::from(key / BUCKET_SPAN);
        let (word, bit) = (bucket / 64, 1 << (bucket % 64));
        let next = if self.filled[word] & bit == 0 { END } else { self.heads[bucket] };
        self.heads[bucket] = self.entries.len() as u32;
        self.entries.push((node, next));
        self.filled[word] |= bit;
        self.summary |= 1 << word;
    }

    /// A node from the lowest bucket, if that bucket can hold keys below `bound`.
    #[inline(always)]
    pub fn pop_below(&mut self, bound: u32) -> Option<NodeId> {
        let word = self.summary.trailing_zeros() as usize;
        let bit = self.filled.get(word)?.trailing_zeros() as usize;
        let bucket = (word * 64 + bit) % BUCKETS;
        if bucket as u32 * u32::from(BUCKET_SPAN) >= bound {
            return None;
        }
        let (node, next) = self.entries[self.heads[bucket] as usize];
        self.heads[bucket] = next;
        self.filled[word] ^= u64::from(next == END) << bit;
        self.summary ^= u64::from(self.filled[word] == 0) << word;
        Some(node)
    }
}
