//! The known mistakes that a class makes, counted by student.

use super::SubmissionResult;
use crate::mistakes::KnownMistake;
use serde::Serialize;

/// A mistake, and who seems to make it.
#[derive(Serialize)]
pub(super) struct CommonMistake<'a> {
    #[serde(flatten)]
    pub mistake: &'a KnownMistake,
    /// The shortest program that shows it in anyone's feedback.
    pub program: &'a str,
    /// The places of the students among the submissions.
    pub made_by: Vec<usize>,
}

/// The commonest comes first, and equals go by name.
pub(super) fn mistakes(submissions: &[SubmissionResult]) -> Vec<CommonMistake<'_>> {
    let mut found: Vec<CommonMistake> = Vec::new();
    for (place, result) in submissions.iter().enumerate() {
        for diagnosis in &result.diagnoses {
            let (mistake, program) = (&diagnosis.mistake, diagnosis.program.as_str());
            match found.iter_mut().find(|known| known.mistake.name == mistake.name) {
                Some(known) => {
                    known.made_by.push(place);
                    known.program = std::cmp::min_by_key(known.program, program, |it| it.len());
                }
                None => found.push(CommonMistake { mistake, program, made_by: vec![place] }),
            }
        }
    }
    found.sort_by_key(|it| (std::cmp::Reverse(it.made_by.len()), &it.mistake.name));
    found
}
