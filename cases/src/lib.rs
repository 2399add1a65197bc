//! The conformance corpus that konform embeds.
