//! The signals that end a search in good order.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::ensure;
use signal_hook::consts::{SIGINT, SIGTERM};

/// Set by Ctrl-C, a hang-up, or a signal with which a scheduler ends a job.
#[derive(Default)]
pub(super) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub(super) fn listen() -> std::io::Result<Self> {
        let interrupt = Self::default();
        for signal in fatal_signals() {
            signal_hook::flag::register(signal, Arc::clone(&interrupt.0))?;
        }
        // While this one is ignored, as a caller may have left it, exit statuses are lost.
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGCHLD, Arc::default())?;
        Ok(interrupt)
    }

    pub(super) fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub(super) fn check(&self) -> anyhow::Result<()> {
        ensure!(!self.is_set(), "interrupted");
        Ok(())
    }
}

/// A signal that the caller has chosen to ignore, as nohup and a shell's `&` do, must stay ignored.
#[cfg(unix)]
fn fatal_signals() -> Vec<c_int> {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU};
    let listed = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    };
    // Without that list a shell can tell: it inherits what is ignored, and then survives.
    let survives = |signal| {
        let status = std::process::Command::new("/bin/sh")
            .args(["-c", &format!("kill -{signal} $$")])
            .status();
        status.is_ok_and(|status| status.success())
    };
    let listed = listed();
    let is_ignored = |signal: c_int| match listed {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        None => [SIGINT, SIGTERM, SIGHUP].contains(&signal) && survives(signal),
    };
    [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU]
        .into_iter()
        .filter(|&s| !is_ignored(s))
        .collect()
}

#[cfg(not(unix))]
fn fatal_signals() -> Vec<c_int> {
    vec![SIGINT, SIGTERM]
}
