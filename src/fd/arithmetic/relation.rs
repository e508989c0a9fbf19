//! The six relations between integers.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Relation {
    /// Reads Prolog's spellings and CLP(FD)'s.
    pub fn from_symbol(symbol: &str) -> Option<Relation> {
        Some(match symbol {
            "=" | "=:=" | "#=" => Relation::Eq,
            "\\=" | "=\\=" | "#\\=" => Relation::Ne,
            "<" | "#<" => Relation::Lt,
            "=<" | "#=<" => Relation::Le,
            ">" | "#>" => Relation::Gt,
            ">=" | "#>=" => Relation::Ge,
            _ => return None,
        })
    }

    /// The relation that holds where both do, unless that is nowhere.
    pub fn and(self, other: Relation) -> Option<Relation> {
        use Relation::*;
        let is_both = |both: &Relation| (0..3).all(|y| both.holds(1, y) == (self.holds(1, y) && other.holds(1, y)));
        [Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(is_both)
    }

    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Relation::Eq => left == right,
            Relation::Ne => left != right,
            Relation::Lt => left < right,
            Relation::Le => left <= right,
            Relation::Gt => left > right,
            Relation::Ge => left >= right,
        }
    }

    pub fn negated(self) -> Relation {
        match self {
            Relation::Eq => Relation::Ne,
            Relation::Ne => Relation::Eq,
            Relation::Lt => Relation::Ge,
            Relation::Le => Relation::Gt,
            Relation::Gt => Relation::Le,
            Relation::Ge => Relation::Lt,
        }
    }

    /// The relation with its sides swapped.
    pub fn mirrored(self) -> Relation {
        match self {
            Relation::Eq | Relation::Ne => self,
            Relation::Lt => Relation::Gt,
            Relation::Le => Relation::Ge,
            Relation::Gt => Relation::Lt,
            Relation::Ge => Relation::Le,
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Relation::Eq => "=",
            Relation::Ne => "\\=",
            Relation::Lt => "<",
            Relation::Le => "=<",
            Relation::Gt => ">",
            Relation::Ge => ">=",
        })
    }
}
