//! Runs `limbs.c`, which checks the arithmetic that stands in for GMP.

mod c_program;

use c_program::{Machine, Program, outcome};

#[track_caller]
fn passes(machine: Machine, flags: &[&str], rounds: &str) {
    let program = Program::build("limbs", &["bigint_portable/"], machine, flags);
    let result = outcome(program.command().arg(rounds));
    assert_eq!(result, (Some(0), "done\n".into(), String::new()));
}

#[test]
fn results_agree_with_gmp() {
    let flags = ["-DSMELT_NO_GMP", "-DAGAINST_GMP", "-lgmp"];
    passes(Machine::Host, &flags, "20000");
    passes(Machine::Sanitized, &flags, "3000");
}

#[test]
fn results_agree_with_each_other_on_32_bit_big_endian_limbs() {
    passes(Machine::Mips, &["-DSMELT_NO_GMP"], "5000");
}
