//! The compiler's limits: each is an error that names the option that raises it.

use crate::project::Project;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

/// The program is refused with the option at `low`, and accepted at `high`.
#[track_caller]
fn assert_adjustable(text: &str, option: &str, [low, high]: [u32; 2]) {
    let project = Project::with(&[("big.sml", text)]);
    let check = |limit| {
        project.shell(&format!("ulimit -v 8388608 && \"$0\" check big.sml {option} {limit}"))
    };
    check(low).fails(1, "error[limit]").says(option);
    check(high).prints("");
}

#[test]
fn nesting() {
    let text = format!("val x = {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_adjustable(&text, "--max-nesting", [20_000, 200_000]);
}

#[test]
fn a_chain_of_operators() {
    assert_adjustable(&format!("val x = {}nil", "1 :: ".repeat(2000)), "--max-nesting", [100, 200]);
}

#[test]
fn the_size_of_a_type() {
    let text = lines(14, |n| format!("fun f{n} x = f{0} (f{0} x)", n - 1));
    assert_adjustable(&format!("fun f0 x = (x, x)\n{text}"), "--max-type-size", [5000, 50_000]);
}

#[test]
fn the_expansion_of_functors() {
    let text = lines(16, |n| {
        format!("functor F{n} () = struct structure A = F{0} () and B = F{0} () end", n - 1)
    });
    let text = format!("functor F0 () = struct end\n{text} structure S = F16 ()");
    assert_adjustable(&text, "--max-expansion", [500_000, 5_000_000]);
}

/// Uses `f0` at two to the power of `levels` types.
fn doubling_instances(levels: usize) -> Project {
    let text = lines(levels, |n| format!("fun f{n} x = f{0} (x, x) + f{0} [x]", n - 1));
    let text = format!("fun f0 _ = 1\n{text} val () = print (Int.toString (f{levels} ()))");
    Project::with(&[("big.sml", &text)])
}

#[test]
fn the_copies_of_polymorphic_functions() {
    let project = doubling_instances(8);
    project.smelt("run big.sml -O0 --max-instantiation 100000").prints("256");
    let refused = project.smelt("run big.sml -O0 --max-instantiation 5000");
    refused.fails(1, "error[limit]").says("--max-instantiation");
    doubling_instances(40)
        .shell("ulimit -v 8388608 && \"$0\" run big.sml")
        .fails(1, "error[limit]");
}

#[test]
fn a_compiled_program_runs_under_a_cap_on_its_address_space() {
    let text = "fun upto 0 = [] | upto n = n :: upto (n - 1)
                val () = print (Int.toString (foldr (fn (_, n) => n + 1) 0 (upto 1000000)))";
    let project = Project::with(&[("app.sml", text)]);
    project.shell("ulimit -v 8388608 && \"$0\" build app.sml && ./app").prints("1000000");
}

#[test]
fn endless_work_is_one_error() {
    let text = format!("fun f x = ({}x)\n", "x, ".repeat(50_000)) + &"val _ = f 1\n".repeat(50_000);
    let ran = Project::with(&[("big.sml", &text)]).smelt("check big.sml --message-format short");
    assert_eq!(ran.fails(1, "too much work").stderr.lines().count(), 1);
}

#[test]
fn warnings_on_a_huge_line_stay_few_and_short() {
    let text = format!("val _ = [{}fn _ => 1]", "fn 1 => 1, ".repeat(20_000));
    let ran = Project::with(&[("big.sml", &text)]).smelt("check big.sml").succeeds();
    assert!(ran.says("19000 more warnings are not shown").stderr.len() < 1 << 20);
}
