//! The seccomp filters: the system calls that a submission is refused.
//!
//! A refused call fails and does not kill, since runtimes try many things that they can do without.
//! The same calls are refused on every machine, or a mark would depend on where it was given.

use super::listener::Listener;
use super::{Guards, warden};
use libc::{c_int, c_long};
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition,
    SeccompFilter, SeccompRule, sock_filter,
};
use std::collections::BTreeMap;

/// Compiled filters, to be applied in turn.
#[derive(Default)]
pub(super) struct Filters {
    pub refusing: Vec<BpfProgram>,
    /// The one that holds up calls for the [warden], if this machine needs one.
    pub held: Option<BpfProgram>,
}

/// For each call, the arguments with which it is refused; an empty list means always.
type Refusals = BTreeMap<i64, Vec<SeccompRule>>;

/// Local sockets too, since behind them lie Docker, the desktop and the system's services.
const NETWORK: &[c_long] = &[libc::SYS_socket, libc::SYS_connect, libc::SYS_bind];

/// Ways into other processes, around the rules on files, or into the kernel's less guarded parts.
const ESCAPES: &[c_long] = &[
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_pidfd_getfd,
    libc::SYS_open_by_handle_at,
    libc::SYS_mount,
    libc::SYS_unshare,
    libc::SYS_setns,
    libc::SYS_bpf,
    libc::SYS_perf_event_open,
    libc::SYS_userfaultfd,
];

/// Objects that belong to no folder and would outlive the run.
const SHARED_OBJECTS: &[c_long] = &[
    libc::SYS_shmget,
    libc::SYS_shmat,
    libc::SYS_shmctl,
    libc::SYS_msgget,
    libc::SYS_msgsnd,
    libc::SYS_msgrcv,
    libc::SYS_msgctl,
    libc::SYS_semget,
    libc::SYS_semctl,
    libc::SYS_mq_open,
    libc::SYS_mq_unlink,
    libc::SYS_add_key,
    libc::SYS_request_key,
    libc::SYS_keyctl,
];

/// Calls that a filter cannot look into, or whose memory no limit counts. Told that the kernel
/// has none of them, libraries fall back on older ones.
const ABSENT: &[c_long] = &[
    libc::SYS_clone3,
    libc::SYS_io_uring_setup,
    libc::SYS_memfd_create,
    libc::SYS_pidfd_send_signal,
    FCHMODAT2,
];

/// A second way to change permissions. Told that the disk has no such thing, tools use `chmod`.
const ATTRIBUTES: &[c_long] =
    &[libc::SYS_setxattr, libc::SYS_lsetxattr, libc::SYS_fsetxattr, SETXATTRAT];

// The same on every architecture, but not in `libc` for all of them.
const FCHMODAT2: c_long = 452;
const SETXATTRAT: c_long = 463;
const F_SETOWN_EX: c_int = 15;

/// The filters for a machine with these guards.
pub(super) fn filters(guards: &Guards) -> Result<Filters, BackendError> {
    if !guards.seccomp {
        return Ok(Filters::default());
    }
    let mut refused = always(&[NETWORK, ESCAPES, SHARED_OBJECTS].concat());
    // A pair of datagram sockets could still send to any named socket.
    let of_type = |kind: c_int| when(1, SeccompCmpOp::MaskedEq(0xf), kind);
    refuse(
        &mut refused,
        libc::SYS_socketpair,
        [of_type(libc::SOCK_DGRAM)?, of_type(libc::SOCK_RAW)?],
    );
    let new_user = SeccompCmpOp::MaskedEq(libc::CLONE_NEWUSER as u64);
    refuse(&mut refused, libc::SYS_clone, [when(0, new_user, libc::CLONE_NEWUSER)?]);
    refuse(&mut refused, libc::SYS_fcntl, [when(1, SeccompCmpOp::Eq, F_SETOWN_EX)?]);
    let refusing = vec![
        failing(always(ABSENT), libc::ENOSYS)?,
        failing(always(ATTRIBUTES), libc::EOPNOTSUPP)?,
        failing(refused, libc::EPERM)?,
    ];
    let held = Some(held(guards)?).filter(|calls| guards.warden && !calls.is_empty());
    Ok(Filters { refusing, held: held.map(holding).transpose()? })
}

/// The calls for which the warden makes up for a guard that this machine lacks.
fn held(guards: &Guards) -> Result<Refusals, BackendError> {
    let mut held = Refusals::new();
    if !guards.separate_user {
        held.extend(always(warden::CHANGES));
        refuse(&mut held, libc::SYS_prlimit64, [when(0, SeccompCmpOp::Ne, 0)?]);
    }
    if guards.signals_get_out() {
        held.extend(always(warden::SIGNALS));
        // A file's "owner" is sent a signal when the file is ready.
        refuse(&mut held, libc::SYS_fcntl, [when(1, SeccompCmpOp::Eq, libc::F_SETOWN)?]);
    }
    if guards.moves_are_stuck() {
        held.extend(always(warden::MOVES));
    }
    Ok(held)
}

fn always(calls: &[c_long]) -> Refusals {
    calls.iter().map(|&call| (call as _, Vec::new())).collect()
}

fn refuse(refusals: &mut Refusals, call: c_long, rules: impl Into<Vec<SeccompRule>>) {
    refusals.insert(call as _, rules.into());
}

fn when(argument: u8, test: SeccompCmpOp, value: c_int) -> Result<SeccompRule, BackendError> {
    let condition = SeccompCondition::new(argument, SeccompCmpArgLen::Dword, test, value as u64)?;
    SeccompRule::new(vec![condition])
}

fn failing(calls: Refusals, errno: c_int) -> Result<BpfProgram, BackendError> {
    compile(calls, SeccompAction::Errno(errno as u32))
}

/// `seccompiler` has no action for a listener, so another stands in for it until it is compiled.
fn holding(calls: Refusals) -> Result<BpfProgram, BackendError> {
    let mut program = compile(calls, SeccompAction::Log)?;
    for instruction in &mut program {
        if u32::from(instruction.code) == libc::BPF_RET && instruction.k == libc::SECCOMP_RET_LOG {
            instruction.k = libc::SECCOMP_RET_USER_NOTIF;
        }
    }
    Ok(program)
}

fn compile(calls: Refusals, action: SeccompAction) -> Result<BpfProgram, BackendError> {
    let architecture = std::env::consts::ARCH.try_into()?;
    let filter = SeccompFilter::new(calls, SeccompAction::Allow, action, architecture)?;
    Ok([refuse_x32(), filter.try_into()?].concat())
}

/// On x86-64 each call has a second number with a high bit set, which a list of refusals would miss.
fn refuse_x32() -> BpfProgram {
    use libc::{BPF_ABS, BPF_JGE, BPF_JMP, BPF_K, BPF_LD, BPF_RET, BPF_W};
    let instruction = |code: u32, k: u32, jf: u8| sock_filter { code: code as u16, jt: 0, jf, k };
    vec![
        instruction(BPF_LD | BPF_W | BPF_ABS, 0, 0),
        instruction(BPF_JMP | BPF_JGE | BPF_K, 0x4000_0000, 1),
        instruction(BPF_RET | BPF_K, SeccompAction::Errno(libc::ENOSYS as u32).into(), 0),
    ]
}

pub(super) fn has_seccomp() -> bool {
    works(|filter| seccompiler::apply_filter(filter).is_ok())
}

/// Before Linux 5.5 a listener could not let a call proceed.
pub(super) fn has_listener() -> bool {
    let release = std::fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
    let version = release.split(['.', '-']).take(2).map_while(|part| part.parse::<u32>().ok());
    version.ge([5, 5]) && works(|filter| Listener::install(filter).is_ok())
}

/// A filter binds only the thread that applies it, so a thread made for the purpose can try one.
fn works(apply: fn(&BpfProgram) -> bool) -> bool {
    let trial = move || failing(always(NETWORK), libc::EPERM).is_ok_and(|filter| apply(&filter));
    std::thread::Builder::new().spawn(trial).is_ok_and(|thread| thread.join().unwrap_or(false))
}
