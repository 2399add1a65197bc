//! Which of the machine's files, programs and variables a submission can reach.

use super::platform::Guards;
use super::{Policy, SetupError};
use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// A [`Policy`] resolved against this machine. Its paths are absolute and hold no links.
pub(super) struct Reach {
    /// The system's folders, and then the allowed ones.
    pub readable: Vec<PathBuf>,
    pub hidden: Vec<PathBuf>,
    /// The folder that holds the workspaces.
    pub temporary: PathBuf,
    /// `PATH`, the variables that locate tools, and the policy's own.
    pub env: BTreeMap<OsString, OsString>,
}

/// Where programs, their libraries and their settings are installed.
const SYSTEM: &[&str] = &[
    "/bin",
    "/etc",
    "/gnu/store",
    "/lib",
    "/lib32",
    "/lib64",
    "/nix/store",
    "/opt",
    "/proc",
    "/sbin",
    "/snap",
    "/sys/devices/system/cpu",
    "/sys/fs/cgroup",
    "/sys/kernel/mm",
    "/usr",
];

/// Variables by which tools find their own files, each with its default under the home folder.
const TOOL_FOLDERS: &[(&str, Option<&str>)] = &[
    ("JAVA_HOME", None),
    ("LIBPLCC", None),
    ("PLTADDONDIR", Some(".local/share/racket")),
    ("PYENV_ROOT", Some(".pyenv")),
    ("RUSTUP_HOME", Some(".rustup")),
];

impl Reach {
    pub fn new(policy: &Policy, guards: &Guards) -> Result<Reach, SetupError> {
        let mut readable: Vec<PathBuf> =
            SYSTEM.iter().filter_map(|path| Path::new(path).canonicalize().ok()).collect();
        let mut allowed = Vec::new();
        for path in &policy.allow {
            let action = format!("let {} into the sandbox", path.display());
            let path = expand_home(path).canonicalize().map_err(SetupError::during(action))?;
            if let Some(closed) = guards.barrier(&path) {
                return Err(SetupError::Closed { closed: closed.to_owned(), path });
            }
            allowed.push(path);
        }
        let temporary = guards.temporary_folder();
        let mut hidden: Vec<PathBuf> = policy.hide.iter().map(|path| resolve(path)).collect();
        // konform holds the built-in cases, and can answer any other.
        let konform = env::current_exe().ok().map(|path| resolve(&path));
        hidden
            .extend(konform.filter(|path| is_under(path, &readable) && !is_under(path, &allowed)));
        readable.extend(allowed);
        let mut reach = Reach { readable, hidden, temporary, env: BTreeMap::new() };
        reach.env = reach.inherited_variables();
        reach.env.extend(policy.env.iter().map(|(name, value)| (name.into(), value.into())));
        Ok(reach)
    }

    fn inherited_variables(&self) -> BTreeMap<OsString, OsString> {
        let path = env::var_os("PATH").unwrap_or_else(|| "/usr/local/bin:/usr/bin:/bin".into());
        let path = env::split_paths(&path).filter(|folder| self.includes(folder));
        let mut variables =
            BTreeMap::from([("PATH".into(), env::join_paths(path).unwrap_or_default())]);
        for (name, default) in TOOL_FOLDERS {
            let folder = (env::var_os(name).map(PathBuf::from))
                .or_else(|| Some(env::home_dir()?.join((*default)?)));
            if let Some(folder) = folder.filter(|folder| self.includes(folder)) {
                variables.insert(name.into(), folder.into());
            }
        }
        variables
    }

    /// Whether a submission can read `path`. The nearest folder that the policy names decides.
    fn includes(&self, path: &Path) -> bool {
        let Ok(real) = path.canonicalize() else { return false };
        let names = |list: &[PathBuf], folder: &Path| list.iter().any(|path| path == folder);
        let nearest = real.ancestors().find_map(|folder| {
            let hidden = names(&self.hidden, folder);
            (hidden || names(&self.readable, folder)).then_some(!hidden)
        });
        path.is_absolute() && nearest.unwrap_or(!cfg!(target_os = "linux"))
    }

    /// The file that `program`, a bare name or an absolute path, means in the sandbox.
    pub fn find(&self, program: &str) -> Result<PathBuf, SetupError> {
        let path = self.env.get(OsStr::new("PATH"));
        let mut inside = which::which_in_global(program, path).into_iter().flatten();
        if let Some(found) = inside.find(|found| self.includes(found)) {
            return Ok(found);
        }
        let found = find_outside(program)?;
        Err(SetupError::NotLetIn {
            program: program.to_owned(),
            allow: installation(&found),
            found,
        })
    }

    pub fn substitution(&self, program: &str) -> Option<String> {
        let (inside, outside) = (self.find(program).ok()?, find_outside(program).ok()?);
        (resolve(&inside) != resolve(&outside)).then(|| {
            format!(
                "in the sandbox `{program}` is {}. To use {} instead, add `allow = {:?}` to the \
                 assignment",
                inside.display(),
                outside.display(),
                installation(&outside),
            )
        })
    }
}

/// The file that `program` means at the user's prompt.
pub(super) fn find_outside(program: &str) -> Result<PathBuf, SetupError> {
    which::which(program).map_err(|_| SetupError::NotInstalled { program: program.to_owned() })
}

/// The folders to allow so that `program` can run: a guess, for the instructor to confirm.
fn installation(program: &Path) -> Vec<PathBuf> {
    let home = env::home_dir().unwrap_or_default();
    let folder_of = |program: &Path| {
        let folder = program.parent().unwrap_or(program);
        let above =
            folder.parent().filter(|_| folder.ends_with("bin") || folder.ends_with("shims"));
        // These hold much besides the program, such as registry tokens.
        let too_wide = [home.clone(), home.join(".local"), home.join(".cargo")];
        let mut choices = above.into_iter().chain([folder]);
        let folder = choices.find(|folder| !too_wide.iter().any(|wide| wide == folder));
        folder.unwrap_or(program).to_owned()
    };
    let mut folders = vec![folder_of(program), folder_of(&resolve(program))];
    folders.dedup();
    let mut folders: Vec<PathBuf> = folders.iter().flat_map(|it| with_python(it)).collect();
    folders.dedup();
    if program.with_file_name("rustup").exists() {
        folders.push(env::var_os("RUSTUP_HOME").map_or(home.join(".rustup"), PathBuf::from));
    }
    let shorten = |path: PathBuf| {
        path.strip_prefix(&home).map_or(path.clone(), |rest| Path::new("~").join(rest))
    };
    folders.into_iter().map(shorten).collect()
}

/// What a program in `folder` needs, if Python runs it. A launcher inside a package, as PLCC's is,
/// needs the checkout around the package. A virtual environment needs the Python that made it.
fn with_python(folder: &Path) -> Vec<PathBuf> {
    let around = folder.ancestors().find(|it| !it.join("__init__.py").exists()).unwrap_or(folder);
    let is_checkout = |it: &&Path| it.join("pyproject.toml").exists();
    let checkout = around.ancestors().take(2).find(is_checkout).filter(|_| around != folder);
    let settings = std::fs::read_to_string(folder.join("pyvenv.cfg")).unwrap_or_default();
    let maker = settings.lines().find_map(|line| Path::new(line.strip_prefix("home = ")?).parent());
    let maker = maker
        .filter(|it| !SYSTEM.iter().any(|system| it.starts_with(system)) && it.parent().is_some());
    [checkout.unwrap_or(around)].into_iter().chain(maker).map(Path::to_owned).collect()
}

/// `path` with the home folder in place of a leading `~`.
pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

/// The real path, also of a folder that is yet to be made.
fn resolve(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = path.ancestors().find_map(|folder| {
        let rest = path.strip_prefix(folder).ok()?;
        Some(folder.canonicalize().ok()?.components().chain(rest.components()).collect())
    });
    real.unwrap_or(path)
}

fn is_under(path: &Path, folders: &[PathBuf]) -> bool {
    folders.iter().any(|folder| path.starts_with(folder))
}
