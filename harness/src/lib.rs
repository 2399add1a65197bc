//! An executable specification of control for the languages that courses teach.
