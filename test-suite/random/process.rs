//! Runs one command under a limit on its processor time, which a busy machine does not use up.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

/// For a process that hangs without computing.
const WALL_LIMIT: Duration = Duration::from_secs(900);
const LONGEST_NAP: Duration = Duration::from_millis(8);
const MAX_OUTPUT: u64 = 256 << 20;
const SHOWN_LINES: usize = 12;

pub struct Ended {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
    /// Its own and that of its children.
    pub cpu: Duration,
}

impl Ended {
    /// How it failed, if it did.
    pub fn trouble(&self) -> Option<String> {
        if self.status.signal() == Some(libc::SIGXCPU) {
            return Some("ran out of time".into());
        }
        // Many warnings may come before the cause.
        let lines: Vec<&str> = self.stderr.lines().collect();
        let message = lines[lines.len().saturating_sub(SHOWN_LINES)..].join("\n");
        (!self.status.success()).then(|| format!("ended with {}\n{message}", self.status))
    }
}

/// The limit is rounded up to a whole second.
pub fn run(command: &mut Command, limit: Duration) -> io::Result<Ended> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let seconds = limit.as_secs_f64().ceil() as libc::rlim_t;
    let set_limits = move || {
        for (resource, soft, hard) in
            [(libc::RLIMIT_CPU, seconds, seconds + 2), (libc::RLIMIT_CORE, 0, 0)]
        {
            // SAFETY: the pointer is to a live value. If this fails, a lower limit already holds.
            unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: soft, rlim_max: hard }) };
        }
        Ok(())
    };
    // SAFETY: `setrlimit` may be called between `fork` and `exec`.
    let child = unsafe { command.pre_exec(set_limits) }.spawn().map_err(|cause| {
        io::Error::other(format!("cannot run {}: {cause}", command.get_program().display()))
    })?;
    let (status, cpu) = wait(child)?;
    Ok(Ended { status, stdout: contents(stdout)?, stderr: contents(stderr)?, cpu })
}

fn wait(mut child: Child) -> io::Result<(ExitStatus, Duration)> {
    let (start, mut nap) = (Instant::now(), Duration::from_micros(500));
    // SAFETY: `rusage` holds only numbers.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    loop {
        // SAFETY: the pointers are to live values, and nothing else waits for this child.
        match unsafe { libc::wait4(child.id() as i32, &mut status, libc::WNOHANG, &mut usage) } {
            -1 => return Err(io::Error::last_os_error()),
            0 if start.elapsed() > WALL_LIMIT => child.kill()?,
            0 => {}
            _ => break,
        }
        std::thread::sleep(nap);
        nap = LONGEST_NAP.min(nap * 2);
    }
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    Ok((ExitStatus::from_raw(status), time(usage.ru_utime) + time(usage.ru_stime)))
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
