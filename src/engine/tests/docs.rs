//! The tables at the end of `docs/predicates.md` are made from the library's own one-line meanings.

use std::path::Path;

use crate::engine::program::Topic;

const HEADING: &str = "## All predicates\n";

/// The subjects that come first. Any others follow in the library's order.
const FIRST: [&str; 7] = ["graph constraints", "domains", "relations", "globals", "tables", "scheduling", "search"];

fn tables() -> String {
    let mut topics: Vec<_> = Topic::all().collect();
    let subjects: Vec<_> = FIRST.into_iter().chain(topics.iter().map(|topic| topic.subject)).collect();
    topics.sort_by_key(|topic| subjects.iter().position(|subject| *subject == topic.subject));
    let row = |topic: &Topic| {
        format!(
            "| `{}` | {} |\n",
            topic.head,
            topic.meaning.replace(['\\'], "\\\\").replace('|', "\\|").replace('*', "\\*")
        )
    };
    let table = |topics: &[Topic]| {
        let (first, rest) = topics[0].subject.split_at(1);
        format!(
            "\n### {}{rest}\n\n| goal | meaning |\n|---|---|\n{}",
            first.to_uppercase(),
            String::from_iter(topics.iter().map(row))
        )
    };
    topics.chunk_by(|a, b| a.subject == b.subject).map(table).collect()
}

#[test]
fn the_docs_list_every_predicate() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/predicates.md");
    let written = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let page = format!("{}{HEADING}{}", written.split(HEADING).next().unwrap(), tables());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, page).unwrap();
    }
    assert!(written == page, "docs/predicates.md is stale; run UPDATE_DOCS=1 cargo test docs");
}
