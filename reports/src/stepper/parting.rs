//! Finds the first step at which a mistaken run does something else than the right one.

use konform_spec::trace::story::{Step, StepKind, Story};

/// A right run and a mistaken one.
#[derive(Clone, Debug)]
pub struct Runs {
    /// The run without the mistakes.
    pub right: Story,
    /// The run with them.
    pub wrong: Story,
    /// The first step of each that the other does not take, if they part as far as both go.
    pub parting: Option<[usize; 2]>,
}

impl Runs {
    /// Compares two runs. If `is_rewritten`, the mistaken one is of another text, or has its own
    /// versions of built-in procedures. It is then compared only by what it computes and prints.
    pub fn new(right: Story, wrong: Story, is_rewritten: bool) -> Self {
        let compared = |story: &Story| -> Vec<usize> {
            let counts = |step: &Step| {
                use StepKind::{Bind, Call, Jump};
                !is_rewritten || !matches!(step.kind, Bind | Call | Jump)
            };
            (0..story.steps.len()).filter(|&index| counts(&story.steps[index])).collect()
        };
        let differ = |&(one, other): &(usize, usize)| {
            let (this, that) = (&right.steps[one], &wrong.steps[other]);
            match is_rewritten {
                true if this.kind == StepKind::Branch => this.says.first() != that.says.first(),
                true if this.kind == StepKind::End && that.kind == StepKind::End => {
                    right.transcript != wrong.transcript
                }
                true => this.says != that.says,
                false => deed(&right, one) != deed(&wrong, other),
            }
        };
        let parting = compared(&right).into_iter().zip(compared(&wrong)).find(differ);
        Self { parting: parting.map(Into::into), right, wrong }
    }
}

/// All that the sentence about a step says, with its thread, its output and the size of its stack.
fn deed(story: &Story, index: usize) -> impl PartialEq {
    let step = &story.steps[index];
    (
        &step.place,
        &step.code,
        &step.says,
        &step.threads.running,
        story.output(index),
        story.depth(step),
    )
}
