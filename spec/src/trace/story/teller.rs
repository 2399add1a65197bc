//! Makes a story of what a machine reports.

use super::objects::Objects;
use super::{
    Action, Effect, Fill, Listing, Memory, Nest, Object, ObjectId, ObjectKind, Part, Step,
    StepKind, Story, Telling, Value, Wait, Waiting, WaitingId,
};
use crate::diagnostic::Span;
use crate::show::shortened;
use crate::trace::Threads;
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::iter::successors;
use std::rc::Rc;

/// How many frames, from the top, have their variables kept up to date.
const FRAMES_READ: usize = 8;

/// The most mutexes whose queues are followed.
const MUTEXES_FOLLOWED: usize = 24;

/// How many steps of a machine there may be for each that the story has room for.
const MACHINE_STEPS: usize = 100;

/// Where a thread does something.
#[derive(Clone, Debug)]
pub struct Scene {
    /// The form that says to do it.
    pub span: Span,
    /// That form, as [`Teller::quote`] gives it.
    pub code: String,
    /// The thread.
    pub thread: String,
    /// The groups that it is in.
    pub groups: Vec<Nest>,
    /// Its stack afterwards.
    pub stack: Option<WaitingId>,
    /// Its variables afterwards.
    pub env: Option<ObjectId>,
}

impl Default for Scene {
    /// The main thread, at no form.
    fn default() -> Self {
        let (code, groups, stack, env) = Default::default();
        Self { span: Span::LIBRARY, code, thread: "main".into(), groups, stack, env }
    }
}

/// Writes the story of a machine that knows its objects by keys `K`.
#[derive(Clone)]
pub struct Teller<K> {
    /// The program.
    pub listing: Listing,
    /// How many bytes of transcript the machine has printed.
    pub printed: usize,
    /// How many milestones it has passed.
    pub milestones: usize,
    pub(super) objects: Objects<K>,
    story: Story,
    telling: Telling,
    machine_steps: usize,
    frame_ids: FxHashMap<Waiting, WaitingId>,
    globals: K,
    /// The mutexes that threads wait for.
    contended: Vec<ObjectId>,
}

impl<K: Copy + Eq + Hash> Teller<K> {
    /// A story that has only its start. `globals` is the key of the top-level variables.
    pub fn new(listing: Listing, telling: Telling, globals: K) -> Self {
        let start = Step {
            kind: StepKind::Start,
            place: None,
            code: String::new(),
            says: vec!["Nothing has run yet".into()],
            effect: None,
            threads: Rc::new(Threads { running: "main".into(), ..Threads::default() }),
            groups: Vec::new(),
            waits: Vec::new(),
            stack: None,
            env: None,
            result: None,
            changes: Vec::new(),
            printed: 0,
            milestones: 0,
        };
        Self {
            listing,
            printed: 0,
            milestones: 0,
            objects: Objects::new(),
            story: Story { steps: vec![start], ..Story::default() },
            telling,
            machine_steps: 0,
            frame_ids: FxHashMap::default(),
            globals,
            contended: Vec::new(),
        }
    }

    /// Counts a step of the machine, and tells whether it must stop instead. One that loops where
    /// the program does not show, as in a library, is stopped too.
    pub fn cuts(&mut self) -> bool {
        self.machine_steps += 1;
        self.story.is_cut |= self.story.steps.len() >= self.telling.length
            || self.machine_steps > MACHINE_STEPS * self.telling.length.max(1000);
        self.story.is_cut
    }

    /// A machine's value, as the story knows it.
    pub fn value(&mut self, memory: &impl Memory<Key = K>, part: Part<K>) -> Value {
        self.objects.value(memory, part)
    }

    /// An environment that the machine does not keep as such.
    pub fn bind(&mut self, fields: Vec<(String, Value)>, outer: Option<ObjectId>) -> ObjectId {
        let env = Object::named(ObjectKind::Environment, fields);
        self.objects.add(Object { outer: outer.map(Value::Object), ..env })
    }

    /// Changes what the variable of this name holds, in such an environment.
    pub fn rebind(&mut self, env: ObjectId, name: &str, value: Value) {
        let mut names = self.objects.get(env).into_iter().flat_map(|it| &it.fields);
        if let Some(position) = names.position(|(own, _)| own == name) {
            self.fill_variable(env, position, value);
        }
    }

    /// The same for the variable at this position.
    pub fn fill_variable(&mut self, env: ObjectId, position: usize, value: Value) {
        let Some(mut object) = self.objects.get(env).cloned() else { return };
        if let Some(field) = object.fields.get_mut(position) {
            field.1 = value;
            self.objects.set(env, object);
        }
    }

    /// Notes how many bytes have been printed. Those that no step printed go with the last one.
    pub fn catch_up(&mut self, printed: usize) {
        self.printed = printed;
        self.story.steps.last_mut().expect("a story has its start").printed = printed;
    }

    /// Follows a collection. `survivor` gives an object's new key, unless it is dead.
    pub fn moved(&mut self, survivor: impl Fn(K) -> Option<K>) {
        self.objects.moved(survivor);
    }

    /// A value in words.
    pub fn text(&self, value: &Value) -> String {
        self.objects.text(value, self.listing.family, self.telling.width)
    }

    pub(super) fn shortened(&self, text: String) -> String {
        shortened(text, self.telling.width)
    }

    /// A form's text, with something else in place of these parts.
    pub fn quote(&self, form: Span, fills: &[(Span, Fill)]) -> String {
        self.listing.quote(form, fills, self.telling.width)
    }

    /// What stands for a part that has this value. A name says more than an object's number does.
    pub fn fill(&self, part: Span, value: &Value) -> Option<(Span, Fill)> {
        let is_name = || !self.quote(part, &[]).contains(['(', ' ']);
        let object = value.id().and_then(|id| self.objects.get(id));
        let keeps_its_text = match (self.objects.behind(value).map(|it| it.kind), value) {
            (Some(ObjectKind::Closure | ObjectKind::Thunk), _) => true,
            (_, Value::Atom(text)) => text.starts_with("#<"),
            _ => object.is_some_and(|it| it.kind != ObjectKind::Cons) && is_name(),
        };
        let width = self.telling.width / 2;
        (!keeps_its_text).then(|| (part, Fill::Text(shortened(self.text(value), width))))
    }

    /// The stack that has `work` on top of `below`.
    pub fn push(
        &mut self,
        work: String,
        form: Span,
        env: Option<ObjectId>,
        below: Option<WaitingId>,
    ) -> WaitingId {
        let frames = &mut self.story.frames;
        let depth = below.map_or(0, |below| frames[below.0].depth) + 1;
        let frame = Waiting { work, place: self.listing.place(form), env, below, depth };
        *self.frame_ids.entry(frame).or_insert_with_key(|frame| {
            frames.push(frame.clone());
            WaitingId(frames.len() - 1)
        })
    }

    /// Adds a step. `ready` is the threads that could run next, in their order.
    pub fn tell(
        &mut self,
        memory: &impl Memory<Key = K>,
        scene: Scene,
        action: Action,
        mut ready: Vec<String>,
    ) {
        let Scene { span, code, thread, groups, stack, env } = scene;
        let (place, effect, result) = (self.listing.place(span), action.effect(), action.result());
        if self.story.is_cut || self.only_repeats(&action, &thread, span) {
            return;
        }
        if let Action::Wait(mutex) = action
            && !self.contended.contains(&mutex)
            && self.contended.len() < MUTEXES_FOLLOWED
        {
            self.contended.push(mutex);
        }
        let globals = self.value(memory, Part::Key(self.globals)).id();
        let frames = successors(stack, |top| self.story.frames[top.0].below).take(FRAMES_READ);
        let waiting = frames.map(|frame| self.story.frames[frame.0].env);
        let roots = [env, result, globals].into_iter().chain(waiting).flatten();
        self.objects.refresh(memory, roots.chain(self.contended.iter().copied()).collect());

        let waits = self.waits();
        self.contended.retain(|&mutex| waits.iter().any(|wait| wait.mutex == mutex));
        ready.retain(|other| !format!("{thread}.").starts_with(&format!("{other}.")));
        // The sentence goes on to say what is bound or started, so the start of the form is enough.
        let room =
            if let Action::Bind | Action::Define(..) | Action::Spawn(_) = action { 2 } else { 1 };
        let code = shortened(code, self.telling.width / room);
        let mut says = self.says(&action, &thread, env);
        if code.is_empty() && says[0].starts_with(char::is_lowercase) {
            says[0].insert_str(0, "The run ");
        }
        let blocked = waits.iter().map(|wait| wait.thread.clone()).collect();
        let threads = Threads { running: thread, ready, blocked };
        let last = &self.last().threads;
        let threads = if **last == threads { last.clone() } else { Rc::new(threads) };
        let (kind, changes) = (action.kind(), self.objects.changes());
        let (printed, milestones) = (self.printed, self.milestones);
        self.story.steps.push(Step {
            kind,
            place,
            code,
            says,
            effect,
            threads,
            groups,
            waits,
            stack,
            env,
            result,
            changes,
            printed,
            milestones,
        });
    }

    /// Whether this is only an assignment that finds its own value again, to give it.
    fn only_repeats(&self, action: &Action, thread: &str, span: Span) -> bool {
        let (last, &Action::Read(Some(place), _)) = (self.last(), action) else { return false };
        last.effect == Some(Effect::Write(place))
            && last.threads.running == thread
            && last
                .place
                .as_ref()
                .zip(self.listing.place(span))
                .is_some_and(|(write, read)| write.start <= read.start && read.end <= write.end)
    }

    fn waits(&self) -> Vec<Wait> {
        let mut waits = Vec::new();
        for &mutex in &self.contended {
            let Some(Object { label, lock: Some(lock), .. }) = self.objects.get(mutex) else {
                continue;
            };
            waits.extend(lock.waiters.iter().map(|thread| Wait {
                thread: thread.clone(),
                mutex,
                label: label.clone(),
                holder: lock.holder.clone(),
            }));
        }
        waits
    }

    fn last(&self) -> &Step {
        self.story.steps.last().expect("a story has its start")
    }

    /// The whole story, of a run that gave this transcript.
    pub fn finish(mut self, transcript: String) -> Story {
        if !self.story.is_cut {
            if let StepKind::Answer | StepKind::Error = self.last().kind {
                self.catch_up(transcript.len());
            }
            let last = self.last().clone();
            let says = match last.waits.len() {
                0 => "The run has ended".to_owned(),
                1 => "The run has ended, and a thread still waits for a mutex".to_owned(),
                count => format!("The run has ended, and {count} threads still wait for a mutex"),
            };
            self.story.steps.push(Step {
                kind: StepKind::End,
                place: None,
                code: String::new(),
                says: vec![says],
                effect: None,
                threads: Rc::new(Threads { ready: Vec::new(), ..Threads::clone(&last.threads) }),
                groups: Vec::new(),
                changes: Vec::new(),
                printed: transcript.len(),
                milestones: usize::MAX,
                ..last
            });
        }
        Story { listing: self.listing.text, transcript, ..self.story }
    }
}
