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

/// A first argument's constant or functor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(Cell);

impl Key {
    /// The key of a variable, which matches every other.
    pub const ANY: Key = Key(Cell::Ref(0));

    pub fn new(cell: Cell) -> Key {
        Key(cell)
    }

    fn of_head(head: &Term) -> Key {
        match head.parts() {
            Some((_, [first @ Term::Compound(_), ..])) => Functor::of(first).map(Cell::Functor),
            Some((_, [first, ..])) => Cell::constant(first),
            _ => None,
        }
        .map_or(Key::ANY, Key)
    }

    #[inline(always)]
    fn is_any(self) -> bool {
        matches!(self.0, Cell::Ref(_))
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
        match self.seek(first, NOWHERE, key, true) {
            NOWHERE => self.chains.remove(&key),
            first => self.chains.insert(key, (first, last)),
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

    /// The first clause in `position..end` that may match, looking either along one chain or at every entry.
    #[inline(always)]
    fn seek(&self, mut position: Position, end: Position, key: Key, chained: bool) -> Position {
        while position < end {
            let entry = &self.entries[(position - self.start) as usize];
            if (entry.key == key || entry.key.is_any() || key.is_any()) && entry.clause.is_some() {
                return position;
            }
            position = if chained { entry.next } else { position + 1 };
        }
        NOWHERE
    }
}

/// The clauses that one call has yet to try. It does not see clauses that were added after it began.
pub struct Cursor {
    clauses: SharedClauses,
    key: Key,
    chained: bool,
    next: Position,
    end: Position,
}

impl Cursor {
    #[inline(always)]
    pub fn new(clauses: SharedClauses, key: Key) -> Cursor {
        let list = clauses.borrow();
        let chained = list.entries.len() > SHORT && list.unkeyed == 0 && !key.is_any();
        let next = match chained {
            true => list.chains.get(&key).map_or(NOWHERE, |&(first, _)| first),
            false => list.start + list.blank as Position,
        };
        let end = list.end();
        drop(list);
        Cursor { clauses, key, chained, next, end }
    }

    pub fn is_exhausted(&self) -> bool {
        self.next >= self.end
    }

    /// Visits the next clause, and looks ahead so that the last one leaves no choice point.
    #[inline(always)]
    pub fn advance<T>(&mut self, visit: impl FnOnce(Position, &Clause) -> T) -> Option<T> {
        let list = self.clauses.borrow();
        let position = list.seek(std::mem::replace(&mut self.next, NOWHERE), self.end, self.key, self.chained);
        let entry = list.entries.get(position.wrapping_sub(list.start) as usize)?;
        self.next = list.seek(if self.chained { entry.next } else { position + 1 }, self.end, self.key, self.chained);
        Some(visit(position, entry.clause.as_ref()?))
    }

    #[inline(always)]
    pub fn next_code(&mut self, program: &mut Program) -> Option<Rc<Code>> {
        self.advance(|_, clause| Rc::clone(clause.code.get_or_init(|| Rc::new(compile(clause, program)))))
    }
}
