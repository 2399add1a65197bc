//! A story as data. What a step lacks is left out.

use super::{Places, races};
use konform_spec::trace::story::{self, Effect, Object, Story};
use serde_json::{Value, json};

pub(super) fn data(story: &Story) -> Value {
    let places = Places::of_text(&story.listing);
    let place = |bytes: &Option<_>| bytes.clone().and_then(|bytes| places.of(bytes));
    let steps = story.steps.iter().enumerate().map(|(index, step)| {
        let changes = step.changes.iter().map(|(id, it)| json!([id, object(it)]));
        pruned(json!({
            "kind": step.kind,
            "place": place(&step.place),
            "code": step.code,
            "says": step.says,
            "thread": step.threads.running,
            "ready": step.threads.ready,
            "waits": step.waits,
            "stack": step.stack,
            "env": step.env,
            "result": step.result,
            "field": match step.effect {
                Some(Effect::Read((_, field)) | Effect::Write((_, field))) => Some(field),
                _ => None,
            },
            "changes": Vec::from_iter(changes),
            "output": story.output(index),
            "milestones": step.milestones.min(u32::MAX as usize),
        }))
    });
    let frames = story
        .frames
        .iter()
        .map(|it| json!([it.work, place(&it.place), it.env, it.below, it.depth]));
    json!({
        "listing": story.listing,
        "steps": Vec::from_iter(steps),
        "frames": Vec::from_iter(frames),
        "races": races::find(story),
        "cut": story.is_cut,
    })
}

/// An object is a number, and anything else its text.
fn value(value: &story::Value) -> Value {
    match value {
        story::Value::Atom(text) => json!(text),
        story::Value::Object(id) => json!(id),
    }
}

fn object(Object { kind, label, code, fields, outer, stack, lock }: &Object) -> Value {
    pruned(json!({
        "kind": kind,
        "label": label,
        "code": code,
        "fields": Vec::from_iter(fields.iter().map(|(name, it)| json!([name, value(it)]))),
        "outer": outer.as_ref().and_then(story::Value::id),
        "stack": stack,
        "lock": lock,
    }))
}

/// A record without its fields that are null or empty.
fn pruned(mut record: Value) -> Value {
    if let Some(fields) = record.as_object_mut() {
        fields.retain(|_, it| {
            !(it.is_null() || it == "" || it.as_array().is_some_and(Vec::is_empty))
        });
    }
    record
}
