//! The dialogues in the README and the docs are what the program says, and their pictures are what it draws.
//!
//! A page is one session. A block whose opening line has the word `transcript` is typed into it, and one with
//! `file=NAME` is a file that it can load. In a reply, `...` stands for any text, and alone on a line for any lines.
//! Times are not compared. With `UPDATE_DOCS` set, the test rewrites the replies and pictures that differ.

use std::fs;
use std::io::{Read, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::PROGRAM;

const PROMPT: &str = "| ?- ";
/// A query that parts two replies, and what it prints.
const DIVIDER: [&str; 2] = ["write('<divider>').\n", "<divider>\nyes\n"];

/// The lines of the page that hold a query, and those that hold its reply.
struct Exchange {
    query: Range<usize>,
    reply: Range<usize>,
}

/// Writes the page's files into the folder.
fn exchanges(lines: &[&str], folder: &Path) -> Vec<Exchange> {
    let fences: Vec<usize> = (0..lines.len()).filter(|&line| lines[line].starts_with("```")).collect();
    let mut exchanges = Vec::new();
    for fence in fences.chunks_exact(2) {
        let (mut words, block) = (lines[fence[0]][3..].split_whitespace(), fence[0] + 1..fence[1]);
        if let Some(name) = words.clone().find_map(|word| word.strip_prefix("file=")) {
            fs::write(folder.join(name), lines[block].join("\n") + "\n").unwrap();
        } else if words.any(|word| word == "transcript") {
            let starts: Vec<usize> = block.clone().filter(|&line| lines[line].starts_with(PROMPT)).collect();
            assert_eq!(starts.first(), Some(&block.start), "a transcript starts with a query");
            for (&start, &end) in starts.iter().zip(starts[1..].iter().chain([&block.end])) {
                let is_last = |line: &str| line.split("  % ").next().unwrap().trim_end().ends_with('.');
                let last = (start..end).find(|&line| is_last(lines[line])).expect("a query has a full stop");
                exchanges.push(Exchange { query: start..last + 1, reply: last + 1..end });
            }
        }
    }
    exchanges
}

/// Both output streams, in the order in which a terminal would show them.
fn session(folder: &Path, input: String) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = Command::new(PROGRAM)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let (mut stdin, mut output) = (child.stdin.take().unwrap(), String::new());
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    reader.read_to_string(&mut output).unwrap();
    child.wait().unwrap();
    output
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let is_time = |line: &str| line.starts_with("time ") && line.ends_with(" ms");
    let Some((start, rest)) = pattern.split_once("...") else {
        return pattern == line || is_time(pattern) && is_time(line);
    };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).any(|skipped| line.get(skipped..).is_some_and(|line| line_matches(rest, line)))
    })
}

fn reply_matches(patterns: &[&str], lines: &[&str]) -> bool {
    match patterns {
        [] => lines.is_empty(),
        [gap, rest @ ..] if gap.trim() == "..." => {
            (0..=lines.len()).any(|skipped| reply_matches(rest, &lines[skipped..]))
        }
        [first, rest @ ..] => {
            lines.first().is_some_and(|line| line_matches(first, line)) && reply_matches(rest, &lines[1..])
        }
    }
}

/// The number of queries on a page, and what differs.
fn check(page: &Path, pictures: &Path, update: bool) -> (usize, Vec<String>) {
    let (text, folder) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    let lines: Vec<&str> = text.lines().collect();
    let exchanges = exchanges(&lines, folder.path());
    let typed = |Exchange { query, reply }: &Exchange| {
        let keys = ";\n".repeat(lines[reply.clone()].iter().filter(|line| line.ends_with(" ? ;")).count());
        format!("{}\n{keys}{}", &lines[query.clone()].join("\n")[PROMPT.len()..], DIVIDER[0])
    };
    let output = session(folder.path(), exchanges.iter().map(typed).collect());
    let replies: Vec<&str> = output.split_terminator(DIVIDER[1]).collect();
    assert_eq!(replies.len(), exchanges.len(), "{}:\n{output}", page.display());
    let (mut updated, mut faults) = (lines.clone(), Vec::new());
    for (Exchange { query, reply }, actual) in exchanges.iter().zip(replies).rev() {
        if !reply_matches(&lines[reply.clone()], &Vec::from_iter(actual.lines())) {
            faults.push(format!("{}:{}: the reply is\n{actual}", page.display(), query.start + 1));
            updated.splice(reply.clone(), actual.lines());
        }
    }
    if update && !faults.is_empty() {
        fs::write(page, updated.join("\n") + "\n").unwrap();
    }
    for file in fs::read_dir(folder.path()).unwrap().map(Result::unwrap) {
        let kept = pictures.join(file.file_name());
        let drawn = || fs::read_to_string(file.path()).unwrap();
        let is_current = || fs::read_to_string(&kept).is_ok_and(|kept| kept.lines().eq(drawn().lines()));
        if kept.extension().is_some_and(|extension| extension == "svg") && !is_current() {
            faults.push(format!("{} is not what {} draws", kept.display(), page.display()));
            if update {
                fs::write(&kept, drawn()).unwrap();
            }
        }
    }
    (exchanges.len(), faults)
}

#[test]
fn the_transcripts_are_what_the_program_says() {
    let (root, update) = (Path::new(env!("CARGO_MANIFEST_DIR")), std::env::var_os("UPDATE_DOCS").is_some());
    let files = [root, &root.join("docs")].map(|folder| fs::read_dir(folder).unwrap()).into_iter().flatten();
    let pages = files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|kind| kind == "md"));
    let (queries, faults): (Vec<_>, Vec<_>) =
        pages.map(|page| check(&page, &root.join("docs/pictures"), update)).unzip();
    assert!(queries.iter().sum::<usize>() > 0);
    assert!(update || faults.concat().is_empty(), "{}\nUPDATE_DOCS=1 rewrites them", faults.concat().join("\n"));
}

#[test]
fn dots_in_a_reply_stand_for_text_or_for_lines() {
    assert!(reply_matches(&["took ... ms", "...", "yes"], &["took 0.2 ms", "a", "b", "yes"]));
    assert!(!reply_matches(&["took ... ms", "yes"], &["took 0.2 s", "yes"]));
    assert!(!reply_matches(&["X in 1..3"], &["X in 1..3", "yes"]));
}
