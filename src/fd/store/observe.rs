//! Lets a higher layer follow what the store does, at the price of one test while none does.

use super::{PropagatorId, Store, Trailed};
use crate::fd::{Literal, Relation, Var, VarId};
use std::any::Any;

#[derive(Clone, Copy)]
pub enum Notice<'a> {
    Created(VarId),
    /// Words for a variable that the user never sees, such as a measure.
    Named(Var, &'a str),
    /// The same for a truth. Several arcs may share one literal, and then it is named once for each.
    NamedLiteral(Literal, &'a str),
    Posted(PropagatorId, &'static str, &'a [VarId]),
    /// The cause is [`Store::running`] and [`Store::rule`]; where none runs, a choice or a posted goal.
    Narrowed(VarId),
    Failed,
    /// Search takes this branch; `true` for the alternative after backtracking.
    Chose(Var, Relation, i64, bool),
    /// A probe assumes this value. What follows is undone before the next step that counts.
    Assumed(Var, i64),
    /// Only the first [`Store::steps`] narrowings still stand.
    Undone,
}

pub trait Observer: Any {
    fn notice(&mut self, store: &Store, notice: Notice);
}

/// The word that counts observed narrowings, so that backtracking takes them back.
const STEPS: Trailed = Trailed(0);

impl Store {
    /// Installs or removes an observer, and returns the one before.
    pub fn observe(&mut self, observer: Option<Box<dyn Observer>>) -> Option<Box<dyn Observer>> {
        std::mem::replace(&mut self.observer, observer)
    }

    #[inline]
    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    pub fn steps(&self) -> usize {
        self.get(STEPS) as usize
    }

    /// Gives the reason for the narrowings that follow in this run of a propagator.
    #[inline]
    pub fn because(&mut self, rule: &'static str) {
        self.rule = rule;
    }

    /// Empty where the running propagator has given none.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    pub fn name_var(&mut self, var: Var, name: impl FnOnce() -> String) {
        if self.is_observed() {
            self.tell(Notice::Named(var, &name()));
        }
    }

    pub fn name_literal(&mut self, literal: Literal, name: impl FnOnce() -> String) {
        if self.is_observed() {
            self.tell(Notice::NamedLiteral(literal, &name()));
        }
    }

    #[inline]
    pub(in crate::fd) fn tell(&mut self, notice: Notice) {
        if self.is_observed() {
            self.tell_observer(notice);
        }
    }

    #[cold]
    #[inline(never)]
    fn tell_observer(&mut self, notice: Notice) {
        if let Notice::Narrowed(_) = notice {
            self.add(STEPS, 1);
        }
        if let Some(mut observer) = self.observer.take() {
            observer.notice(self, notice);
            self.observer = Some(observer);
        }
    }
}
