//! The two-space copying collector, with Cheney's scan.

use super::{Word, grow};

/// Copies what `roots` reach into `to`, and gives the number of words copied.
pub(super) fn collect(from: &mut [Word], to: &mut Vec<Word>, roots: &mut [&mut Word]) -> usize {
    let mut free = 0;
    for root in roots {
        **root = forward(**root, from, to, &mut free);
    }
    let mut scan = 0;
    while scan < free {
        to[scan] = forward(to[scan], from, to, &mut free);
        scan += 1;
    }
    free
}

#[inline(always)]
fn forward(word: Word, from: &mut [Word], to: &mut Vec<Word>, free: &mut usize) -> Word {
    if !word.is_pointer() {
        return word;
    }
    let header = from[word.address()];
    if header.is_pointer() {
        return word.with_address(header.address());
    }
    let size = header.as_integer() as usize + 1;
    if *free + size > to.len() {
        grow(to, (*free + size) * 5 / 4);
    }
    to[*free..][..size].copy_from_slice(&from[word.address()..][..size]);
    let moved = word.with_address(*free);
    from[word.address()] = moved;
    *free += size;
    moved
}
