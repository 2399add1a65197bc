//! The results model and renderers of konform.
