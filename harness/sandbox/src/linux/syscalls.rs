//! The seccomp filters: the system calls that a submission is refused.
//!
//! A refused call fails and does not kill, since runtimes try many things that they can do without.

use super::super::Stage;
use super::Guards;
use libc::{c_int, c_long};
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition,
    SeccompFilter, SeccompRule, sock_filter,
};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Compiled filters, to be applied in turn.
pub(super) type Filters = Arc<[BpfProgram]>;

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
const ABSENT: &[c_long] = &[libc::SYS_clone3, libc::SYS_io_uring_setup, libc::SYS_memfd_create];

const SIGNALS: &[c_long] = &[
    libc::SYS_kill,
    libc::SYS_tkill,
    libc::SYS_tgkill,
    libc::SYS_rt_sigqueueinfo,
    libc::SYS_rt_tgsigqueueinfo,
    libc::SYS_pidfd_send_signal,
];

/// What a file's owner can do to it under any Landlock rules.
const ATTRIBUTES: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chmod,
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
    FCHMODAT2,
    SETXATTRAT,
];

// The same on every architecture, but not in `libc` for all of them.
const FCHMODAT2: c_long = 452;
const SETXATTRAT: c_long = 463;
const F_SETOWN_EX: c_int = 15;

/// The filters for one stage, which make up for the guards that this machine lacks.
pub(super) fn filters(guards: &Guards, stage: Stage) -> Result<Filters, BackendError> {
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
    if !guards.separate_user {
        // Landlock covers `truncate` only since Linux 6.2.
        refused.extend(always(&[libc::SYS_truncate]));
        refuse(&mut refused, libc::SYS_prlimit64, [when(0, SeccompCmpOp::Ne, 0)?]);
        if stage == Stage::Run {
            refused.extend(always(ATTRIBUTES));
        }
    }
    if guards.signals_get_out() {
        refused.extend(always(SIGNALS));
        // A file's "owner" is sent a signal when the file is ready.
        let command = |command: c_int| when(1, SeccompCmpOp::Eq, command);
        refuse(&mut refused, libc::SYS_fcntl, [command(libc::F_SETOWN)?, command(F_SETOWN_EX)?]);
    }
    Ok([compile(always(ABSENT), libc::ENOSYS)?, compile(refused, libc::EPERM)?].into())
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

fn compile(refusals: Refusals, errno: c_int) -> Result<BpfProgram, BackendError> {
    let (refuse, architecture) = (SeccompAction::Errno(errno as u32), std::env::consts::ARCH);
    let filter =
        SeccompFilter::new(refusals, SeccompAction::Allow, refuse, architecture.try_into()?)?;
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

/// A filter binds only the thread that applies it, so a thread made for the purpose can try one.
pub(super) fn has_seccomp() -> bool {
    let trial = || {
        compile(always(NETWORK), libc::EPERM)
            .is_ok_and(|filter| seccompiler::apply_filter(&filter).is_ok())
    };
    std::thread::Builder::new().spawn(trial).is_ok_and(|thread| thread.join().unwrap_or(false))
}
