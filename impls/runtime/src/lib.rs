//! The values, heap, primitives and scheduler that konform's engines share.
