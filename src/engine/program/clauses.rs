//! A predicate's clauses, indexed by their first argument.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Code, Program, Scope, compile};
use crate::engine::cell::{Cell, Functor};
use crate::syntax::{Atom, Term};

/// Up to this many clauses, looking at each is quicker than hashing.
const SHORT: usize = 8;

/// A first argument's constant or functor, in one word. Two that differ may share a key; unification sorts that out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    /// The key of a variable, which matches every other.
    pub const ANY: Key = Key(0);

    #[inline(always)]
    pub fn new(cell: Cell) -> Key {
        let word = match cell {
            Cell::Functor(functor) => functor.bits(),
            Cell::Atom(name) | Cell::Str(name) => name.index() as u64,
            Cell::Int(value) => value as u64,
            Cell::Float(bits) => bits,
            _ => return Key::ANY,
        };
        Key(word | 1 << 63)
    }

    fn of_head(head: &Term) -> Key {
        match head.parts() {
            Some((_, [first @ Term::Compound(_), ..])) => Functor::of(first).map(Cell::Functor),
            Some((_, [first, ..])) => Cell::constant(first),
            _ => None,
        }
        .map_or(Key::ANY, Key::new)
    }

    fn is_any(self) -> bool {
        self == Key::ANY
    }
}

pub struct Clause {
    pub head: Term,
    pub body: Term,
    pub scope: Scope,
    /// The file that it came from.
    pub file: Option<Atom>,
    /// Compiled at the first call, so that loading costs only the reading.
    code: OnceCell<Rc<Code>>,
}

impl Clause {
    pub fn new(head: Term, body: Term, scope: Scope, file: Option<Atom>) -> Clause {
        Clause { head, body, scope, file, code: OnceCell::new() }
    }

    /// Roughly the bytes that it takes.
    pub fn memory(&self) -> usize {
        size_of::<Entry>() * 2 + 3 * size_of::<Term>() * (self.head.subterms().count() + self.body.subterms().count())
    }
}

/// A clause's place in its list, which neither `asserta/1` nor `retract/1` changes.
pub type Position = isize;
const NOWHERE: Position = Position::MAX;

struct Entry {
    key: Key,
    /// The next entry with the same key.
    next: Position,
    /// `None` once erased.
    clause: Option<Clause>,
}

/// Clauses are only ever added at the ends or blanked, so a running call can go on from a position.
#[derive(Default)]
pub struct ClauseList {
    entries: VecDeque<Entry>,
    /// The position of the first entry.
    start: Position,
    /// The first and last entry with each key.
    chains: FxHashMap<Key, (Position, Position)>,
    /// How many clauses have a variable as their first argument.
    unkeyed: usize,
    live: usize,
    /// The number of blank entries at the front.
    blank: usize,
}

pub type SharedClauses = Rc<RefCell<ClauseList>>;

impl ClauseList {
    pub fn add(&mut self, clause: Clause, at_front: bool) {
        let key = Key::of_head(&clause.head);
        let position = if at_front { self.start - 1 } else { self.end() };
        let (first, last) = self.chains.get(&key).copied().unwrap_or((NOWHERE, position));
        if at_front {
            self.entries.push_front(Entry { key, next: first, clause: Some(clause) });
            self.chains.insert(key, (position, last));
            (self.start, self.blank) = (position, 0);
        } else {
            if first != NOWHERE {
                self.entries[(last - self.start) as usize].next = position;
            }
            self.entries.push_back(Entry { key, next: NOWHERE, clause: Some(clause) });
            self.chains.insert(key, (first.min(position), position));
        }
        self.unkeyed += usize::from(key.is_any());
        self.live += 1;
    }

    pub fn erase(&mut self, position: Position) -> Option<Clause> {
        let entry = self.entries.get_mut(usize::try_from(position - self.start).ok()?)?;
        let (clause, key) = (entry.clause.take()?, entry.key);
        self.unkeyed -= usize::from(key.is_any());
        self.live -= 1;
        self.blank += self.entries.range(self.blank..).take_while(|entry| entry.clause.is_none()).count();
        let (first, last) = self.chains[&key];
        match self.seek(first, &Scan { key, chained: true, next: first, end: NOWHERE }) {
            None => self.chains.remove(&key),
            Some((first, _)) => self.chains.insert(key, (first, last)),
        };
        Some(clause)
    }

    /// Closes the gaps once they outnumber the clauses. That changes positions, so no call may be running.
    pub fn compact(&mut self) {
        if self.entries.len() > 2 * self.live + 1 {
            let entries = std::mem::take(&mut self.entries);
            self.chains.clear();
            (self.start, self.unkeyed, self.live, self.blank) = (0, 0, 0, 0);
            entries.into_iter().filter_map(|entry| entry.clause).for_each(|clause| self.add(clause, false));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.live == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = (Position, &Clause)> {
        (self.start..).zip(&self.entries).filter_map(|(position, entry)| Some((position, entry.clause.as_ref()?)))
    }

    fn end(&self) -> Position {
        self.start + self.entries.len() as Position
    }

    /// The first clause from `position` on that may match, looking either along one chain or at every entry.
    #[inline(always)]
    fn seek(&self, mut position: Position, scan: &Scan) -> Option<(Position, &Entry)> {
        while position < scan.end {
            let entry = self.entries.get((position - self.start) as usize)?;
            if (entry.key == scan.key || entry.key.is_any() || scan.key.is_any()) && entry.clause.is_some() {
                return Some((position, entry));
            }
            position = if scan.chained { entry.next } else { position + 1 };
        }
        None
    }
}

/// How far one call has come in a list. It does not see clauses that were added after it began.
#[derive(Clone, Copy)]
struct Scan {
    key: Key,
    chained: bool,
    /// The next clause that may match, as of the latest step.
    next: Position,
    end: Position,
}

impl ClauseList {
    #[inline(always)]
    fn scan(&self, key: Key) -> Scan {
        let chained = self.entries.len() > SHORT && self.unkeyed == 0 && !key.is_any();
        let next = if chained { self.first_with(key) } else { self.start + self.blank as Position };
        Scan { key, chained, next, end: self.end() }
    }

    fn first_with(&self, key: Key) -> Position {
        self.chains.get(&key).map_or(NOWHERE, |&(first, _)| first)
    }

    /// The next clause. It looks ahead, so that the last one leaves no choice point.
    #[inline(always)]
    fn advance(&self, scan: &mut Scan) -> Option<(Position, &Clause)> {
        let (position, entry) = self.seek(std::mem::replace(&mut scan.next, NOWHERE), scan)?;
        let after = if scan.chained { entry.next } else { position + 1 };
        scan.next = self.seek(after, scan).map_or(NOWHERE, |(position, _)| position);
        Some((position, entry.clause.as_ref()?))
    }
}

/// The clauses that one call has yet to try.
pub struct Cursor {
    clauses: SharedClauses,
    scan: Scan,
}

impl Cursor {
    pub fn new(clauses: &SharedClauses, key: Key) -> Cursor {
        Cursor { clauses: Rc::clone(clauses), scan: clauses.borrow().scan(key) }
    }

    pub fn is_exhausted(&self) -> bool {
        self.scan.next == NOWHERE
    }

    #[inline(always)]
    pub fn advance<T>(&mut self, visit: impl FnOnce(Position, &Clause) -> T) -> Option<T> {
        self.clauses.borrow().advance(&mut self.scan).map(|(position, clause)| visit(position, clause))
    }

    #[inline(always)]
    pub fn next_code(&mut self, program: &mut Program) -> Option<Rc<Code>> {
        self.advance(|_, clause| Rc::clone(clause.code.get_or_init(|| Rc::new(compile(clause, program)))))
    }

    /// A shortcut for `new` and `next_code`, where the first clause that may match has been compiled.
    #[inline(always)]
    pub fn first_code(clauses: &SharedClauses, key: Key) -> Option<(Rc<Code>, Option<Cursor>)> {
        let list = clauses.borrow();
        let mut scan = list.scan(key);
        let code = Rc::clone(list.advance(&mut scan)?.1.code.get()?);
        Some((code, (scan.next != NOWHERE).then(|| Cursor { clauses: Rc::clone(clauses), scan })))
    }
}
