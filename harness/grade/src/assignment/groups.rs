//! Turns the `[[group]]` tables into groups of questions.

use super::file::{AssignmentFile, GroupTable, Include};
use super::{Group, Question, absence, corpus, mistake};
use konform_check::language::ChosenLanguage;
use konform_files::identity;
use konform_reports::terminal::counted;
use konform_runtime::Engine;
use konform_spec::diagnostic::Diagnostic;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::Path;

/// What choosing an assignment's cases depends on.
pub(super) struct Chooser<'a> {
    pub file: &'a AssignmentFile,
    pub path: &'a Path,
    pub language: Option<&'a ChosenLanguage>,
    pub reference: &'a dyn Engine,
    pub warnings: &'a mut Vec<String>,
}

impl Chooser<'_> {
    /// Every group, or every group's mistake.
    pub fn groups(&mut self) -> Result<Vec<Group>, Vec<Diagnostic>> {
        let tables = &self.file.groups;
        let mut mistakes = corpus::unknown_names(self.file);
        if tables.is_empty() {
            let help = "add a `[[group]]` with a `name`, `points`, and `cases`, `tags` or `rules`";
            mistakes.push(absence("the assignment has no groups").with_help(help));
        }
        let mut names = HashSet::new();
        for table in tables.iter().filter(|table| !names.insert(table.name.get_ref())) {
            mistakes.push(mistake(&table.name, "an earlier group has this name; choose another"));
        }
        if !mistakes.is_empty() {
            return Err(mistakes);
        }
        let mut groups: Vec<Group> = (tables.iter())
            .filter_map(|table| self.group(table).map_err(|found| mistakes.push(found)).ok())
            .collect();
        if mistakes.is_empty() {
            mistakes = self.keep_hidden_cases_hidden(&mut groups);
        }
        if mistakes.is_empty() { Ok(groups) } else { Err(mistakes) }
    }

    fn group(&mut self, table: &GroupTable) -> Result<Group, Diagnostic> {
        let mut group = Group {
            name: table.name.get_ref().clone(),
            points: table.points.0,
            hidden: table.hidden,
            unparsed: table.unparsed,
            include: [&self.file.include[..], &table.include].concat(),
            schedule: table.schedule.unwrap_or(self.file.schedule),
            compare: table.compare.unwrap_or(self.file.compare),
            questions: Vec::new(),
        };
        let is_built_in = !table.tags.is_empty() || !table.rules.is_empty();
        if table.cases.is_empty() && !is_built_in && table.fresh.is_none() {
            let message = "this group needs `cases`, `tags` or `rules`, or else `fresh`";
            return Err(mistake(&table.name, message));
        }
        let mut questions = self.own_questions(table, &group)?;
        if is_built_in {
            questions.extend(self.built_in_questions(table, &group)?);
        }
        group.questions = sample(questions, table.sample);
        group.questions.extend(self.fresh_questions(table, &group)?);
        let has_counts = group.questions.iter().any(|it| !it.case.directives.counts.is_empty());
        if table.include.contains(&Include::Counts) && !has_counts {
            let message = "this group asks for counts, but no case of it has `allocated` or `live`";
            return Err(mistake(&table.name, message));
        }
        Ok(group)
    }

    /// Takes each case that a hidden group has out of the visible ones.
    fn keep_hidden_cases_hidden(&mut self, groups: &mut [Group]) -> Vec<Diagnostic> {
        let hidden = groups.iter().filter(|group| group.hidden).flat_map(|group| &group.questions);
        let hidden: HashSet<_> = hidden.map(|it| identity(&it.case.location)).collect();
        let mut mistakes = Vec::new();
        for (group, table) in groups.iter_mut().zip(&self.file.groups).filter(|(it, _)| !it.hidden)
        {
            let before = group.questions.len();
            group.questions.retain(|it| !hidden.contains(&identity(&it.case.location)));
            let taken = before - group.questions.len();
            if group.questions.is_empty() {
                let message = "a hidden group has all of this group's cases, so it would show them";
                let help = "give the hidden group other cases, or only some with `sample = 5`";
                mistakes.push(mistake(&table.name, message).with_help(help));
            } else if taken > 0 && !table.cases.is_empty() {
                let (name, cases) = (&group.name, counted(taken, "case"));
                self.warnings.push(format!("`{name}` leaves out {cases} that a hidden group has"));
            }
        }
        mistakes
    }
}

/// As many as are wanted, spread evenly, since neighbours are about the same thing.
fn sample(questions: Vec<Question>, wanted: Option<NonZeroUsize>) -> Vec<Question> {
    let all = questions.len();
    match wanted.map(NonZeroUsize::get).filter(|&wanted| wanted < all) {
        Some(wanted) => {
            (0..wanted).map(|n| questions[(2 * n + 1) * all / (2 * wanted)].clone()).collect()
        }
        None => questions,
    }
}
