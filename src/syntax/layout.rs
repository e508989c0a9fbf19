//! Lays clauses out in lines, as a person would write them in a file.

use super::operators::MAX_PRIORITY;
use super::{Atom, Fixity, Operators, Term, Writer};

const WIDTH: usize = 80;
const INDENT: usize = 4;
const ARGUMENT: u16 = 999;
/// Operators from this priority up stand between spaces, and a line may break before them.
const SPACED: u16 = 700;
const SHORT: usize = 12;
/// What lies deeper is written in one piece.
const DEEPEST: usize = 30;

/// A page on which terms are laid out. They read back the same.
pub struct Layout<'a> {
    operators: &'a Operators,
    writer: Writer<'a>,
    text: String,
    column: usize,
}

/// A term's text, with the places where a line may break.
struct Block {
    open: String,
    /// Each with what stands before it. A line breaks after a comma, and before an operator.
    parts: Vec<(String, Block)>,
    close: &'static str,
    /// On one line.
    width: usize,
}

impl Block {
    fn new(open: String, parts: Vec<(String, Block)>, close: &'static str) -> Block {
        let inner: usize = parts.iter().map(|(joint, part)| joint.len() + part.width).sum();
        Block { width: open.chars().count() + inner + close.len(), open, parts, close }
    }

    fn flat(&self) -> String {
        let inner: String = self.parts.iter().map(|(joint, part)| format!("{joint}{}", part.flat())).collect();
        format!("{}{inner}{}", self.open, self.close)
    }

    fn joined(open: String, joint: &str, parts: impl Iterator<Item = Block>, close: &'static str) -> Block {
        let joints = std::iter::once("").chain(std::iter::repeat(joint)).map(String::from);
        Block::new(open, joints.zip(parts).collect(), close)
    }
}

impl<'a> Layout<'a> {
    /// `names` are those of the variables, by number.
    pub fn new(operators: &'a Operators, names: &'a [&'a str]) -> Layout<'a> {
        let writer = Writer::new().operators(operators).names(names).spaced(true);
        Layout { operators, writer, text: String::new(), column: 0 }
    }

    /// A term after `lead`, without a full stop.
    pub fn term(mut self, lead: &str, term: &Term) -> String {
        self.put(lead);
        self.argument(term);
        self.text
    }

    /// A clause, with a line for each goal.
    pub fn clause(mut self, clause: &Term) -> String {
        match clause.parts() {
            Some((Atom::NECK, [head, Term::Atom(Atom::TRUE)])) => self.argument(head),
            Some((Atom::NECK, [head, body])) => {
                self.argument(head);
                self.put(" :-");
                self.new_line(INDENT);
                self.body(body, 0);
            }
            _ => self.block(&self.arrange(clause, MAX_PRIORITY, 0), 1),
        }
        self.finish()
    }

    /// A fact whose name is `lead`, with a line for each of the `rows` of its arguments.
    pub fn fact(mut self, lead: &str, rows: &[&[Term]]) -> String {
        self.put(lead);
        self.put("(");
        for (number, row) in rows.iter().enumerate() {
            if number > 0 {
                self.put(",");
                self.new_line(INDENT);
            }
            let arguments = row.iter().map(|argument| self.arrange(argument, ARGUMENT, 0));
            self.block(&Block::joined(String::new(), ", ", arguments, ""), ").".len());
        }
        self.put(")");
        self.finish()
    }

    fn finish(mut self) -> String {
        let fuses = self.text.ends_with(|last| super::lexer::SYMBOL_CHARS.contains(last));
        self.put(if fuses { " .\n" } else { ".\n" });
        self.text
    }

    fn argument(&mut self, term: &Term) {
        self.block(&self.arrange(term, ARGUMENT, 0), 1);
    }

    fn body(&mut self, body: &Term, depth: usize) {
        let margin = self.column;
        for (number, goal) in body.operands(",").into_iter().enumerate() {
            if number > 0 {
                self.put(",");
                self.new_line(margin);
            }
            match goal.functor() {
                Some((";" | "->" | "*->", [_, _])) if depth < DEEPEST => self.branches(goal, depth + 1),
                _ => self.argument(goal),
            }
        }
    }

    fn branches(&mut self, choice: &Term, depth: usize) {
        let margin = self.column;
        for (number, mut branch) in choice.operands(";").into_iter().enumerate() {
            self.put(if number == 0 { "(   " } else { ";   " });
            if let Some((arrow @ ("->" | "*->"), [condition, then])) = branch.functor() {
                self.body(condition, depth);
                self.new_line(margin);
                self.put(&format!("{arrow:INDENT$}"));
                branch = then;
            }
            self.body(branch, depth);
            self.new_line(margin);
        }
        self.put(")");
    }

    fn arrange(&self, term: &Term, priority: u16, depth: usize) -> Block {
        let whole = || Block::new(self.writer.priority(priority).write(term), Vec::new(), "");
        let Some((name, arguments @ [_, ..])) = term.parts().filter(|_| depth < DEEPEST) else { return whole() };
        let inner = |term, priority| self.arrange(term, priority, depth + 1);
        if let Some(items) = term.as_list() {
            let joint = if items.iter().all(|item| matches!(item, Term::Int(_))) { "," } else { ", " };
            return Block::joined("[".into(), joint, items.into_iter().map(|item| inner(item, ARGUMENT)), "]");
        }
        match (name, arguments, self.operators.get(name, Fixity::Infix)) {
            (Atom::CURLY, [inside], _) => {
                let items = inside.operands(";");
                let joint = if items.iter().all(|item| matches!(item, Term::Var(_))) { ";" } else { " ; " };
                let item = |item| Block::new(self.writer.priority(1099).write(item), Vec::new(), "");
                Block::joined("{".into(), joint, items.into_iter().map(item), "}")
            }
            (_, [_, _], Some(operator)) if operator.priority >= SPACED => {
                let operands = if operator.left() == operator.priority {
                    leftward_operands(term, name)
                } else if operator.right() == operator.priority {
                    term.operands(name.name())
                } else {
                    arguments.iter().collect()
                };
                let operands = operands.into_iter().map(|operand| match operand {
                    Term::Atom(_) => inner(operand, 0),
                    _ => inner(operand, operator.priority - 1),
                });
                let mut operands: Vec<Block> = operands.collect();
                let joint = if name == Atom::COMMA { ", ".into() } else { format!(" {} ", Term::Atom(name)) };
                let (open, close) = if operator.priority > priority { ("(", ")") } else { ("", "") };
                // `{A;B} =>` and `Name =` stay on the line where their right side starts.
                let open = match &operands[..] {
                    [left, _] if left.width <= SHORT && matches!(name.name(), "=" | "=>") => {
                        format!("{open}{}{joint}", operands.remove(0).flat())
                    }
                    _ => open.into(),
                };
                Block::joined(open, &joint, operands.into_iter(), close)
            }
            (Atom::MINUS, [owner @ Term::Var(_), kind], Some(operator))
                if operator.priority <= priority && matches!(kind.functor(), Some(("collection", _))) =>
            {
                Block::new(format!("{}-", self.writer.write(owner)), vec![(String::new(), inner(kind, 0))], "")
            }
            _ if self.operators.contains(name) || !name.name().starts_with(char::is_alphabetic) => whole(),
            _ => {
                let arguments = arguments.iter().map(|argument| inner(argument, ARGUMENT));
                Block::joined(format!("{}(", Term::Atom(name)), ", ", arguments, ")")
            }
        }
    }

    /// Writes a block, and leaves room for `after` more characters on its last line.
    fn block(&mut self, block: &Block, after: usize) {
        let (start, fits) = (self.column, self.column + block.width + after <= WIDTH);
        self.put(&block.open);
        let margin = self.column.min(start + INDENT);
        let mut broken = false;
        for (number, (joint, part)) in block.parts.iter().enumerate() {
            let after = if number + 1 == block.parts.len() { after + block.close.len() } else { 1 };
            let overflows = self.column + joint.len() + part.width + after > WIDTH;
            match joint.strip_prefix(',') {
                _ if fits || number == 0 || !overflows && !broken => self.put(joint),
                Some(_) => {
                    self.put(",");
                    self.new_line(margin);
                }
                None => {
                    self.new_line(margin);
                    self.put(joint.trim_start());
                }
            }
            broken = self.column + part.width + after > WIDTH;
            self.block(part, after);
        }
        self.put(block.close);
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn new_line(&mut self, margin: usize) {
        self.text.push('\n');
        self.column = 0;
        self.put(&" ".repeat(margin));
    }
}

/// Like [`Term::operands`], for a chain that is bracketed to the left.
fn leftward_operands(mut term: &Term, operator: Atom) -> Vec<&Term> {
    let mut operands = Vec::new();
    while let Some((_, [rest, last])) = term.parts().filter(|(name, _)| *name == operator) {
        operands.push(last);
        term = rest;
    }
    operands.push(term);
    operands.reverse();
    operands
}
