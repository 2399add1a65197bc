//! The report of what a sandbox enforces on this machine.

use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;

/// Every protection, as either active or missing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Protections {
    /// Each with the means that enforce it.
    pub active: BTreeMap<Protection, String>,
    /// Each with what the machine lacks.
    pub missing: BTreeMap<Protection, String>,
}

/// One promise of the sandbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
pub enum Protection {
    #[strum(to_string = "limits on time and output")]
    TimeAndOutput,
    #[strum(to_string = "limits on memory, processes and file size")]
    Resources,
    #[strum(to_string = "no child left alive")]
    Children,
    #[strum(to_string = "no network")]
    Network,
    #[strum(to_string = "no reading of cases or other submissions")]
    Reading,
    #[strum(to_string = "no writing outside its own folder")]
    Writing,
    #[strum(to_string = "no signals to other processes")]
    Signals,
}

impl Protections {
    /// The active ones and the missing ones, each under its name.
    pub fn by_name(&self) -> [BTreeMap<String, String>; 2] {
        let named = |(what, how): (&Protection, &String)| (what.to_string(), how.clone());
        [&self.active, &self.missing].map(|all| all.iter().map(named).collect())
    }

    /// Records `protection` as active if any of its `means` is present, and else as missing for `lack`.
    pub(super) fn record(&mut self, protection: Protection, means: &[(bool, &str)], lack: &str) {
        let present: Vec<&str> =
            means.iter().filter(|(present, _)| *present).map(|(_, name)| *name).collect();
        if present.is_empty() {
            self.missing.insert(protection, lack.to_owned());
        } else {
            self.active.insert(protection, present.join(", "));
        }
    }
}

impl fmt::Display for Protections {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let active = self.active.iter().map(|(what, means)| format!("  active   {what} ({means})"));
        let missing = self.missing.iter().map(|(what, lack)| format!("  MISSING  {what} ({lack})"));
        f.write_str(&active.chain(missing).collect::<Vec<_>>().join("\n"))
    }
}
