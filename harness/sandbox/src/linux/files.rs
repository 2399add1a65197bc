//! The Landlock rules: which files a submission can read, and which it can change.

use landlock::{
    ABI, Access, AccessFs, BitFlags, CompatLevel, Compatible, PathBeneath, PathFd, Ruleset,
    RulesetAttr, RulesetCreated, RulesetCreatedAttr, RulesetError, Scope,
};
use std::path::{Path, PathBuf};

/// The newest Landlock that these rules were tried on. An older kernel enforces what it knows.
const TRIED: ABI = ABI::V6;

const DEVICES: [&str; 5] = ["/dev/full", "/dev/null", "/dev/random", "/dev/urandom", "/dev/zero"];

/// Allows reading `readable` apart from `hidden`, reading `root`, and changing `writable`.
pub(super) fn ruleset(
    readable: &[PathBuf],
    hidden: &[PathBuf],
    root: &Path,
    writable: &[PathBuf],
) -> Result<RulesetCreated, RulesetError> {
    let mut rules = Ruleset::default()
        .handle_access(AccessFs::from_all(TRIED))?
        .scope(Scope::from_all(TRIED))?
        .create()?;
    for path in readable {
        allow_around(&mut rules, path, hidden)?;
    }
    allow(&mut rules, root, AccessFs::from_read(TRIED))?;
    for folder in writable {
        allow(&mut rules, folder, AccessFs::from_all(TRIED))?;
    }
    for device in DEVICES {
        allow(&mut rules, Path::new(device), AccessFs::ReadFile | AccessFs::WriteFile)?;
    }
    Ok(rules)
}

/// Landlock can only allow, so a folder with something hidden in it is allowed entry by entry.
fn allow_around(
    rules: &mut RulesetCreated,
    path: &Path,
    hidden: &[PathBuf],
) -> Result<(), RulesetError> {
    let inside: Vec<PathBuf> = hidden.iter().filter(|it| it.starts_with(path)).cloned().collect();
    if inside.is_empty() {
        return allow(rules, path, AccessFs::from_read(TRIED));
    }
    if inside.iter().any(|it| it == path) {
        return Ok(());
    }
    if inside.iter().all(|it| it.is_file()) {
        allow(rules, path, AccessFs::ReadDir.into())?;
    }
    for entry in path.read_dir().into_iter().flatten().flatten() {
        // A link is judged by where it leads when it is opened.
        if !entry.path().is_symlink() {
            allow_around(rules, &entry.path(), &inside)?;
        }
    }
    Ok(())
}

fn allow(
    rules: &mut RulesetCreated,
    path: &Path,
    mut access: BitFlags<AccessFs>,
) -> Result<(), RulesetError> {
    // What konform cannot open stays forbidden.
    let Ok(opened) = PathFd::new(path) else { return Ok(()) };
    if !path.is_dir() {
        access &= AccessFs::from_file(TRIED);
    }
    rules.add_rule(PathBeneath::new(opened, access)).map(drop)
}

pub(super) fn has_landlock() -> bool {
    required().handle_access(AccessFs::from_all(ABI::V1)).and_then(Ruleset::create).is_ok()
}

pub(super) fn has_signal_scope() -> bool {
    required().scope(Scope::Signal).and_then(Ruleset::create).is_ok()
}

pub(super) fn has_moves() -> bool {
    required().handle_access(AccessFs::Refer).and_then(Ruleset::create).is_ok()
}

fn required() -> Ruleset {
    Ruleset::default().set_compatibility(CompatLevel::HardRequirement)
}
