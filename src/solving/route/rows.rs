//! Tables with one 16-bit lane for each channel.

use fearless_simd::{prelude::*, u16x32};

/// Lanes in a block: one AVX-512 register, and one cache line.
pub(super) const BLOCK: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(super) struct Block(pub [u16; BLOCK]);

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, block: &Block) -> u16x32<S> {
    u16x32::load_array_ref(simd, &block.0)
}

/// Gives each lane of `sums` the saturating sum of `count` lanes of `row`, from the same one on.
/// `row` must be longer than `sums` by `count - 1` lanes.
#[inline(always)]
pub(super) fn sum_windows<S: Simd>(simd: S, row: &[Block], count: usize, sums: &mut [Block]) {
    let lanes: &[u16] = bytemuck::cast_slice(row);
    for (block, sum) in sums.iter_mut().enumerate() {
        let windows = lanes[block * BLOCK..][..BLOCK + count - 1].windows(BLOCK);
        let add = |sum: u16x32<S>, window| sum.saturating_add(u16x32::from_slice(simd, window));
        windows.fold(u16x32::splat(simd, 0), add).store_array(&mut sum.0);
    }
}

/// Rows of equal width, each padded to whole blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Rows {
    /// Blocks in a row.
    pub width: usize,
    pub blocks: Vec<Block>,
}

impl Rows {
    pub fn new(rows: usize, lanes: usize, value: u16) -> Self {
        let width = lanes.div_ceil(BLOCK);
        Self { width, blocks: vec![Block([value; BLOCK]); rows * width] }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Block] {
        &self.blocks[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [Block] {
        &mut self.blocks[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, lane: usize) -> u16 {
        self.blocks[row * self.width + lane / BLOCK].0[lane % BLOCK]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, row: usize, lane: usize) -> &mut u16 {
        &mut self.blocks[row * self.width + lane / BLOCK].0[lane % BLOCK]
    }

    /// The lanes of a row, padding included.
    #[inline(always)]
    pub fn lanes(&self, row: usize) -> &[u16] {
        bytemuck::cast_slice(self.row(row))
    }

    #[inline(always)]
    pub fn lanes_mut(&mut self, row: usize) -> &mut [u16] {
        bytemuck::cast_slice_mut(self.row_mut(row))
    }
}
