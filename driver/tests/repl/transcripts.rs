//! Each file in `transcripts/` shows a session. Lines that start with `- ` or `= ` are its input,
//! and the others its standard output, except that `! TEXT` stands for an error that has that text.

use crate::project_with;
use std::fs;
use std::path::Path;

#[test]
fn sessions_go_as_their_transcripts_show() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/repl/transcripts");
    let mut faults = Vec::new();
    for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let transcript = fs::read_to_string(&file).unwrap();
        let (mut input, mut output, mut errors) = (String::new(), Vec::new(), Vec::new());
        for line in transcript.lines() {
            match line.split_at_checked(2) {
                Some(("- " | "= ", text)) => input += &format!("{text}\n"),
                Some(("! ", text)) => errors.push(text),
                _ => output.push(line),
            }
        }
        let ran = project_with(&[("input", &input)]).shell("\"$0\" repl < input");
        let (printed, name): (Vec<_>, _) = (ran.stdout.lines().collect(), file.display());
        let reported: Vec<_> = ran.stderr.lines().filter(|it| it.starts_with("error")).collect();
        let lines = 0..output.len().max(printed.len());
        if let Some(at) = lines.into_iter().find(|&at| output.get(at) != printed.get(at)) {
            faults.push(format!(
                "{name}: expected {:?}\n{}",
                output.get(at),
                printed[at.min(printed.len())..].join("\n")
            ));
        }
        if errors.len() != reported.len()
            || errors.iter().zip(reported).any(|(text, line)| !line.contains(text))
            || ran.status != Some((!errors.is_empty()).into())
        {
            faults.push(format!(
                "{name}: status {:?}, and not {errors:?}\n{}",
                ran.status, ran.stderr
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}
