//! The collectors that `memory.md` describes.

/// A way to reclaim the heap.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Collector {
    /// Two spaces, Cheney's scan and forwarding addresses.
    #[default]
    Copying,
    /// White, grey and black, an explicit grey list, and a free list.
    MarkSweep,
    /// A count in each record. A dead cycle is never freed.
    Refcount,
}
