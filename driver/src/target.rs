//! The machine that programs are compiled for: the one that the compiler runs on.

use smelt_middle::Target;
use std::env::consts;

/// MLton's name for the architecture, and the value of `$(TARGET_ARCH)`.
pub fn arch() -> &'static str {
    match consts::ARCH {
        "x86_64" => "amd64",
        "aarch64" => "arm64",
        other => other,
    }
}

pub const OS: &str = consts::OS;

pub const DESCRIPTION: Target = Target {
    pointer_bytes: size_of::<usize>() as u8,
    big_endian: cfg!(target_endian = "big"),
    tail_calls: true,
    checks_stacks: false,
};

/// The path variables that describe the target, under MLton's names.
pub fn path_vars() -> Vec<(String, String)> {
    let pointer = format!("rep{}", 8 * DESCRIPTION.pointer_bytes);
    let vars = [("TARGET_ARCH", arch()), ("TARGET_OS", OS), ("OBJPTR_REP", &pointer)];
    vars.map(|(name, value)| (name.into(), value.into())).into()
}

pub fn triple() -> String {
    format!("{}-unknown-{OS}-gnu", consts::ARCH)
}

/// Whether `name` is this architecture, this system or the two together.
pub fn matches(name: &str) -> bool {
    name.eq_ignore_ascii_case(arch()) || name.eq_ignore_ascii_case(OS) || is_named(name)
}

/// Whether `name` is this target in full, as `amd64-linux` or `x86_64-linux-gnu` is.
pub fn is_named(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix("-gnu").unwrap_or(&name);
    name.split_once('-').is_some_and(|(first, rest)| {
        [arch(), consts::ARCH].contains(&first) && rest.rsplit('-').next() == Some(OS)
    })
}
