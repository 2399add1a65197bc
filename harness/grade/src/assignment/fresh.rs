//! Makes the random cases that a group asks for with `fresh` and `seed`.

use super::corpus::asked_by_profile;
use super::file::{GroupTable, Include, Schedule};
use super::groups::Chooser;
use super::{Group, Question, mistake};
use konform_check::case::Case;
use konform_check::explore::{self, Bounds};
use konform_check::quirks::is_left_open;
use konform_hunt::{Graded, Target, Version, fresh_cases};
use konform_spec::diagnostic::Diagnostic;

/// The most fresh cases in one group.
const MOST: usize = 1_000;
/// Where any schedule is right, a case has few enough to try them all, so no verdict is undecided.
const EVERY_SCHEDULE: Bounds = Bounds { states: 2_000, steps: 1_000_000, memory: 16 };

impl Chooser<'_> {
    /// The group's fresh cases, if it asks for any.
    pub(super) fn fresh_questions(
        &self,
        table: &GroupTable,
        group: &Group,
    ) -> Result<Vec<Question>, Diagnostic> {
        let (count, seed) = match (&table.fresh, &table.seed) {
            (None, None) => return Ok(Vec::new()),
            (None, Some(seed)) => return Err(mistake(seed, "a `seed` is for `fresh` cases")),
            (Some(count), None) => {
                let help = "add `seed =` and a number that students cannot guess";
                return Err(mistake(count, "fresh cases need a seed").with_help(help));
            }
            (Some(count), Some(seed)) => (count, *seed.get_ref()),
        };
        let wanted = count.get_ref().get();
        if wanted > MOST {
            return Err(mistake(count, format!("a group can have at most {MOST} fresh cases")));
        }
        if !group.hidden {
            let message = "fresh cases must be hidden, since a visible one gives its seed away";
            return Err(mistake(count, message).with_help("add `hidden = true`"));
        }
        let target = match (self.language, table.gc) {
            (Some(language), None) => Target::Programs(language.clone()),
            (_, collector) => Target::Images(Some(collector.map(|it| it.0).unwrap_or_default())),
        };
        let asked =
            [&group.include[..], &self.language.map_or(Vec::new(), asked_by_profile)].concat();
        let graded = Graded {
            quirks: asked.contains(&Include::Quirks),
            dummy_values: asked.contains(&Include::DummyValues),
            initial_environment: asked.contains(&Include::InitialEnv),
        };
        let place = self.file.groups.iter().take_while(|it| it.name != table.name).count();
        let prefix = format!("fresh/{}-", place + 1);
        let is_fair = |case: &Case| {
            !is_left_open(case, self.reference)
                && (group.schedule == Schedule::Exact || has_few_schedules(case))
        };
        let version = self.file.generator.map_or(Version::V1, |it| it.0);
        let cases = fresh_cases(target, seed, version, graded, &prefix, is_fair);
        let questions: Vec<_> =
            cases.take(wanted).map(|case| Question { name: case.name.clone(), case }).collect();
        match questions.len() {
            found if found == wanted => Ok(questions),
            found => {
                Err(mistake(count, format!("only {found} cases with different answers came up")))
            }
        }
    }
}

fn has_few_schedules(case: &Case) -> bool {
    let is_listed = |program| explore::is_small(program, case.directives.settings, EVERY_SCHEDULE);
    !case.language().is_some_and(|language| language.is_concurrent())
        || case.prepare().program().is_ok_and(is_listed)
}
