//! The assignment file as it is written. Values keep their places, for messages about them.

use konform_check::answer::{Compare, Extra};
use konform_check::case::settings;
use konform_hunt::Version;
use konform_outside::Adapter;
use konform_outside::CommandLine;
use konform_outside::{Call, Expression};
use konform_reports::grade::gradescope::Visibility;
use konform_runtime::Collector;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroUsize};
use std::time::Duration;
use toml::Spanned;

/// The version of the assignment format.
pub(super) const FORMAT: u32 = 1;

/// Every key of the file. `docs/assignments.md` says what each means.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct AssignmentFile {
    pub format: Option<Spanned<u32>>,
    pub name: Option<String>,
    pub lang: Option<Spanned<String>>,

    pub run: Option<Spanned<CommandLine>>,
    pub adapter: Option<Spanned<Adapter>>,
    pub build: Option<CommandLine>,
    pub file: Option<Spanned<String>>,
    pub entry: Option<Spanned<String>>,
    pub call: Option<Spanned<Call>>,
    pub reset: Option<Spanned<Expression>>,
    #[serde(default)]
    pub support: Vec<Spanned<String>>,
    pub solution: Option<Spanned<String>>,

    pub timeout: Option<Seconds>,
    pub build_timeout: Option<Seconds>,
    pub budget: Option<Seconds>,
    /// In MiB.
    pub memory: Option<NonZeroU32>,
    /// In KiB.
    pub output: Option<NonZeroU32>,
    pub processes: Option<NonZeroU32>,
    #[serde(default)]
    pub allow: Vec<Spanned<String>>,
    /// For an assignment that is graded on several machines.
    #[serde(default)]
    pub allow_if_present: Vec<Spanned<String>>,
    #[serde(default)]
    pub env: BTreeMap<Spanned<String>, String>,

    #[serde(default)]
    pub include: Vec<Include>,
    #[serde(default)]
    pub without: Vec<Spanned<String>>,
    #[serde(default)]
    pub schedule: Schedule,
    #[serde(default)]
    pub compare: Compare,
    pub generator: Option<GeneratorVersion>,
    pub due: Option<Spanned<toml::value::Datetime>>,

    #[serde(default)]
    pub gradescope: GradescopeTable,
    #[serde(default, rename = "group")]
    pub groups: Vec<GroupTable>,
    pub tests: Option<Spanned<TestsTable>>,
    pub style: Option<Spanned<super::style::StyleTable>>,
}

/// The `[tests]` table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TestsTable {
    pub name: Option<String>,
    pub points: Points,
    #[serde(default)]
    pub cases: Vec<Spanned<String>>,
    #[serde(default)]
    pub mistakes: Vec<Spanned<String>>,
}

/// One `[[group]]`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct GroupTable {
    pub name: Spanned<String>,
    pub points: Points,
    #[serde(default)]
    pub hidden: bool,

    #[serde(default)]
    pub cases: Vec<Spanned<String>>,
    #[serde(default)]
    pub unparsed: bool,
    #[serde(default)]
    pub tags: Vec<Spanned<String>>,
    #[serde(default)]
    pub rules: Vec<Spanned<String>>,
    #[serde(default)]
    pub without: Vec<Spanned<String>>,
    pub gc: Option<CollectorName>,
    pub sample: Option<NonZeroUsize>,
    pub fresh: Option<Spanned<NonZeroUsize>>,
    pub seed: Option<Spanned<u64>>,

    #[serde(default)]
    pub include: Vec<Include>,
    pub schedule: Option<Schedule>,
    pub compare: Option<Compare>,
}

/// The `[gradescope]` table.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct GradescopeTable {
    pub packages: Vec<String>,
    pub setup: String,
    pub time_limit: Option<Seconds>,
    pub hidden_results: Visibility,
}

impl GradescopeTable {
    /// The time for grading. The rest of the limit is for starting the container.
    pub fn time(&self) -> Duration {
        const USUAL_LIMIT: Duration = Duration::from_secs(600);
        self.time_limit.map_or(USUAL_LIMIT, |seconds| seconds.0).mul_f64(0.9)
    }
}

/// What is graded only where the assignment asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Include {
    #[serde(alias = "dummy")]
    DummyValues,
    InitialEnv,
    #[serde(alias = "quirk")]
    Quirks,
    #[serde(alias = "limit")]
    Limits,
    Counts,
    ErrorKinds,
}

impl Include {
    /// What it changes in the asking and judging of any case.
    pub fn extra(self) -> Option<Extra> {
        match self {
            Include::DummyValues | Include::InitialEnv => None,
            Include::Quirks => Some(Extra::Quirks),
            Include::Limits => Some(Extra::Limits),
            Include::Counts => Some(Extra::Counts),
            Include::ErrorKinds => Some(Extra::ErrorKinds),
        }
    }
}

/// Which interleavings of a program's threads are right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Schedule {
    /// Whatever some schedule gives.
    #[default]
    #[serde(alias = "some")]
    Any,
    /// The one that the language's ticks and the case's slice give.
    Exact,
}

/// A positive time, short enough to be multiplied and added to a clock.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub struct Seconds(pub Duration);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        let time = (0.001..=1e6).contains(&seconds).then(|| Self(Duration::from_secs_f64(seconds)));
        time.ok_or("expected seconds, from 0.001 to a million, such as 2 or 0.5")
    }
}

/// What a group is worth.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub struct Points(pub f64);

impl TryFrom<f64> for Points {
    type Error = &'static str;

    fn try_from(points: f64) -> Result<Self, Self::Error> {
        let points = (0.0..=1e6).contains(&points).then_some(Self(points));
        points.ok_or("expected points, from 0 to a million, such as 10 or 2.5")
    }
}

/// The collector that a group's heap images are for.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct CollectorName(pub Collector);

impl TryFrom<String> for CollectorName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        settings::collector(&name).map(Self)
    }
}

/// The version of the generator that makes fresh cases of a seed.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "u64")]
pub struct GeneratorVersion(pub Version);

impl TryFrom<u64> for GeneratorVersion {
    type Error = String;

    fn try_from(number: u64) -> Result<Self, String> {
        Version::numbered(number).map(Self)
    }
}
