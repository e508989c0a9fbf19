//! Errors and warnings as text: every line starts with `! ` or `* `.

use std::rc::{Rc, Weak};

use colored::{Color, Colorize};

use crate::engine::{Diagnostic, Severity, Source};
use crate::syntax::Span;

/// The most characters of a source line that are shown on each side of the fault.
const CONTEXT: usize = 80;
/// The most errors, and the most warnings, that are shown for one file.
const MOST_MESSAGES: usize = 100;

/// Keeps a file that is no program from flooding the screen.
#[derive(Default)]
pub struct Quota {
    source: Weak<Source>,
    /// By [`Severity`].
    counts: [usize; 2],
}

impl Quota {
    /// What is to be shown for this diagnostic.
    pub fn admit(&mut self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let Some((source, _)) = &diagnostic.place else { return Some(diagnostic) };
        if self.source.as_ptr() != Rc::as_ptr(source) {
            *self = Quota { source: Rc::downgrade(source), ..Quota::default() };
        }
        let count = &mut self.counts[diagnostic.severity as usize];
        *count += 1;
        if *count <= MOST_MESSAGES {
            return Some(diagnostic);
        }
        let kind = if diagnostic.severity == Severity::Error { "errors" } else { "warnings" };
        let message = format!("{} has more {kind} than the {MOST_MESSAGES} shown", source.name.as_ref()?);
        (*count == MOST_MESSAGES + 1).then_some(Diagnostic { message, place: None, ..diagnostic })
    }
}

pub fn render(diagnostic: &Diagnostic, coloured: bool) -> String {
    let (sign, colour) = if diagnostic.severity == Severity::Error { ("!", Color::Red) } else { ("*", Color::Yellow) };
    let paint = |text: &str| if coloured { text.color(colour).to_string() } else { text.to_string() };
    let (mut place, mut excerpt) = (String::new(), String::new());
    if let Some((source, span)) = &diagnostic.place {
        let Excerpt { line, column, text, marks } = Excerpt::new(source, *span);
        place = source.name.as_ref().map(|name| format!("{name}:{line}:{column}: ")).unwrap_or_default();
        excerpt = format!("{0}     {text}\n{0}     {1}\n", paint(sign), paint(&marks));
    }
    let message = format!("{place}{}", diagnostic.message);
    message.lines().map(|line| paint(&format!("{sign} {line}")) + "\n").chain([excerpt]).collect()
}

struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    /// Carets under the span.
    marks: String,
}

impl Excerpt {
    fn new(source: &Source, span: Span) -> Excerpt {
        let (above, below) = source.text.split_at(span.start);
        let before = above.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = below.split(['\n', '\r']).next().unwrap_or_default();
        let line = above.matches(['\n', '\r']).count() - above.matches("\r\n").count() + 1;
        let column = before.chars().count() + 1;
        let left = shown(before.chars().skip((column - 1).saturating_sub(CONTEXT)));
        let left = if column > CONTEXT + 1 { format!("...{left}") } else { left.trim_start().to_string() };
        let right = shown(after.chars().take(CONTEXT)) + if after.chars().nth(CONTEXT).is_some() { "..." } else { "" };
        let width = after[..after.len().min(span.end - span.start)].chars().take(CONTEXT).count().max(1);
        Excerpt { line, column, marks: " ".repeat(left.chars().count()) + &"^".repeat(width), text: left + &right }
    }
}

/// Tabs and other control characters would move the text away from its carets.
fn shown(text: impl Iterator<Item = char>) -> String {
    text.map(|character| if character.is_control() { ' ' } else { character }).collect()
}
