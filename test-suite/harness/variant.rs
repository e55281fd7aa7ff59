//! The ways in which a program is built and run.

use crate::case::Case;
use smelt_test_suite::{SANITIZERS, Toolchain};
use std::path::Path;
use std::process::Command;

const CROSS_ARCHITECTURES: [&str; 3] = ["aarch64", "mips", "mipsel"];

/// Architectures, and the QEMU machine of each one's board.
const BOARDS: [(&str, &str); 2] = [("aarch64", "-M virt -cpu cortex-a53"), ("mipsel", "-M malta")];

/// What the directive `skip` can name.
pub const TRAITS: [&str; 13] = [
    "emulated",
    "aarch64",
    "mips",
    "mipsel",
    "static",
    "bare",
    "unrolled",
    "debug",
    "sanitized",
    "bytecode",
    "source",
    "c",
    "ada",
];

#[derive(Clone)]
pub struct Variant {
    /// Ends the test's name.
    pub name: String,
    pub flags: Vec<String>,
    pub machine: Machine,
    /// What compiles Smelt's output, if that is source code.
    pub toolchain: Option<Toolchain>,
    traits: Vec<&'static str>,
    /// `make test` takes one program in so many.
    one_in: u32,
    /// Whether it also takes those with the directive `everywhere`.
    takes_marked: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Machine {
    Host,
    /// QEMU, for this architecture.
    Emulator(&'static str),
    /// A row of `BOARDS`.
    Board(&'static str, &'static str),
    Bytecode,
}

impl Variant {
    fn new(name: &str, flags: &str, traits: &[&'static str], one_in: u32) -> Variant {
        Variant {
            name: name.into(),
            flags: flags.split(' ').map(String::from).collect(),
            machine: Machine::Host,
            toolchain: None,
            traits: traits.into(),
            one_in,
            takes_marked: true,
        }
    }

    pub fn all() -> Vec<Variant> {
        let mut variants = vec![
            Variant::new("O0", "-O0", &[], 1),
            Variant::new("O2", "-O2", &[], 1),
            Variant::new("Os", "-Os", &[], 12),
            Variant::new("unrolled", "--unroll-lists=always", &["unrolled"], 5),
            Variant::new("debug", "-g", &["debug"], 12),
            Variant::new("sanitized", "-O0", &["sanitized"], 8),
        ];
        for arch in CROSS_ARCHITECTURES {
            let target = format!("{arch}-linux-gnu");
            let (name, flags) = (format!("{target}-static-O0"), format!("--target {target}"));
            let plain = Variant::new(&target, &flags, &["emulated", arch], 6);
            let flags = flags + " --static -O0";
            let other = Variant::new(&name, &flags, &["emulated", arch, "static"], 30);
            let machine = Machine::Emulator(arch);
            variants.extend([plain, other].map(|variant| Variant { machine, ..variant }));
        }
        for (arch, machine) in BOARDS {
            let target = format!("{arch}-none-elf");
            let traits = ["emulated", arch, "static", "bare"];
            let variant = Variant::new(&target, &format!("--target {target}"), &traits, 12);
            variants.push(Variant { machine: Machine::Board(arch, machine), ..variant });
        }
        let bytecode = Variant::new("bytecode", "--emit bytecode", &["bytecode"], 3);
        variants.push(Variant { machine: Machine::Bytecode, ..bytecode });
        variants.extend(Variant::through_source());
        variants
    }

    /// These builds cost several times as much, so their shares are small.
    fn through_source() -> [Variant; 6] {
        let through =
            |toolchain, plain| Variant { toolchain: Some(toolchain), takes_marked: false, ..plain };
        let c = |name, toolchain, more: &[_], one_in| {
            let traits = [&["source", "c"], more].concat();
            through(toolchain, Variant::new(name, "--emit c", &traits, one_in))
        };
        let target = "mips-linux-gnu";
        let traits = ["emulated", "mips", "static"];
        let mut mips = c("c-mips", Toolchain::cross_c(target, "-O2"), &traits, 32);
        mips.flags.extend(["--target".into(), target.into()]);
        [
            c("c-O0", Toolchain::c("gcc", "-O0"), &[], 24),
            Variant { takes_marked: true, ..c("c-O2", Toolchain::c("gcc", "-O2"), &[], 32) },
            c("c-clang", Toolchain::c("clang-22", "-O1"), &[], 32),
            c("c-sanitized", Toolchain::sanitized_c(), &["sanitized"], 32),
            Variant { machine: Machine::Emulator("mips"), ..mips },
            through(Toolchain::ada(), Variant::new("ada", "--emit ada", &["source", "ada"], 24)),
        ]
    }

    /// For `SMELT_RT_CFLAGS`.
    pub fn runtime_flags(&self) -> Option<&'static str> {
        self.traits.contains(&"sanitized").then_some(SANITIZERS)
    }

    /// Whether the program is tested in this way. Without `everything`, only a share of them is,
    /// chosen by name so that adding a test moves no other.
    pub fn applies_to(&self, case: &Case, everything: bool) -> bool {
        let Ok(directives) = &case.directives else { return self.one_in == 1 };
        let name = case.name.bytes().chain(self.name.bytes());
        let fnv = name.fold(0x811c_9dc5, |hash: u32, byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
        let is_marked = directives.everywhere && self.takes_marked;
        let is_chosen = everything || is_marked || (fnv >> 8) % self.one_in == 0;
        is_chosen && !directives.skip.iter().any(|word| self.traits.contains(&word.as_str()))
    }
}

impl Machine {
    /// The command that runs what `smelt build` wrote.
    pub fn command(self, smelt: &Path, program: &Path) -> Command {
        match self {
            Machine::Host => Command::new(program),
            Machine::Emulator(arch) => {
                let mut command = Command::new(format!("qemu-{arch}"));
                // The cross package's loader does not work with a multiarch package's C library.
                if !Path::new(&format!("/lib/{arch}-linux-gnu/libc.so.6")).exists() {
                    command.arg("-L").arg(format!("/usr/{arch}-linux-gnu"));
                }
                command.arg(program);
                command
            }
            Machine::Board(arch, machine) => {
                let mut command = Command::new(format!("qemu-system-{arch}"));
                let flags = "-nodefaults -display none -serial stdio -semihosting -kernel";
                command.args(machine.split(' ')).args(flags.split(' ')).arg(program);
                command
            }
            Machine::Bytecode => {
                let mut command = Command::new(smelt);
                command.arg("exec");
                let library = program.with_extension("so");
                if library.exists() {
                    command.arg("--library").arg(library);
                }
                command.arg(program);
                command
            }
        }
    }

    /// Options for `SMELT_RT` that a test's own override.
    pub fn runtime_options(self) -> Vec<String> {
        // QEMU takes most of a second over the addresses that a 64-bit heap reserves by default.
        (self == Machine::Emulator("aarch64")).then(|| "max-heap=2G".into()).into_iter().collect()
    }

    /// How much longer than on the host a program may take.
    pub fn slowdown(self) -> u32 {
        if self == Machine::Host { 1 } else { 5 }
    }
}
