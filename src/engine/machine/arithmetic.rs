//! Evaluation for `is/2` and the comparisons. Numbers are `Cell::Int` and `Cell::Float`.

use std::cmp::Ordering;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Machine;
use crate::engine::cell::{Cell, Functor};
use crate::engine::exception::{Exception, Result};
use crate::engine::program::Expression;
use crate::syntax::{Atom, Term};
use Cell::Int;

pub type Unary = fn(Cell) -> Result<Cell>;
pub type Binary = fn(Cell, Cell) -> Result<Cell>;

#[derive(Clone, Copy)]
pub enum Function {
    Unary(Unary),
    Binary(Binary),
}

const UNARY: &[(&str, Unary)] = &[
    ("-", |x| if let Int(x) = x { exact(x.checked_neg()) } else { finite(-real(x)) }),
    ("+", Ok),
    ("abs", |x| if let Int(x) = x { exact(x.checked_abs()) } else { finite(real(x).abs()) }),
    ("sign", |x| match x {
        Int(x) => Ok(Int(x.signum())),
        _ => finite(if real(x) == 0.0 { 0.0 } else { real(x).signum() }),
    }),
    ("succ", |x| exact(whole(x)?.checked_add(1))),
    ("\\", |x| Ok(Int(!whole(x)?))),
    ("msb", |x| whole(x)?.checked_ilog2().map(|bit| Int(bit.into())).ok_or_else(|| failure("undefined"))),
    ("float", |x| finite(real(x))),
    ("integer", |x| rounded(x, f64::round)),
    ("round", |x| rounded(x, f64::round)),
    ("truncate", |x| rounded(x, f64::trunc)),
    ("floor", |x| rounded(x, f64::floor)),
    ("ceiling", |x| rounded(x, f64::ceil)),
    ("float_integer_part", |x| finite(real(x).trunc())),
    ("float_fractional_part", |x| finite(real(x).fract())),
    ("sqrt", |x| finite(real(x).sqrt())),
    ("exp", |x| finite(real(x).exp())),
    ("log", |x| finite(positive(x)?.ln())),
    ("log2", |x| finite(positive(x)?.log2())),
    ("log10", |x| finite(positive(x)?.log10())),
    ("sin", |x| finite(real(x).sin())),
    ("cos", |x| finite(real(x).cos())),
    ("tan", |x| finite(real(x).tan())),
    ("asin", |x| finite(real(x).asin())),
    ("acos", |x| finite(real(x).acos())),
    ("atan", |x| finite(real(x).atan())),
    ("random", |x| match whole(x)? {
        bound @ 1.. => Ok(Int(fastrand::i64(0..bound))),
        _ => Err(failure("undefined")),
    }),
];

const BINARY: &[(&str, Binary)] = &[
    ("+", |x, y| if let (Int(x), Int(y)) = (x, y) { exact(x.checked_add(y)) } else { finite(real(x) + real(y)) }),
    ("-", |x, y| if let (Int(x), Int(y)) = (x, y) { exact(x.checked_sub(y)) } else { finite(real(x) - real(y)) }),
    ("*", |x, y| if let (Int(x), Int(y)) = (x, y) { exact(x.checked_mul(y)) } else { finite(real(x) * real(y)) }),
    ("/", |x, y| match (x, y) {
        _ if real(y) == 0.0 => Err(failure("zero_divisor")),
        (Int(x), Int(y)) if x.wrapping_rem(y) == 0 => exact(x.checked_div(y)),
        _ => finite(real(x) / real(y)),
    }),
    ("//", |x, y| exact(whole(x)?.checked_div(divisor(y)?))),
    ("rem", |x, y| Ok(Int(whole(x)?.wrapping_rem(divisor(y)?)))),
    ("mod", |x, y| {
        let (x, y) = (whole(x)?, divisor(y)?);
        Ok(Int(x.wrapping_rem(y) + if rounds_up(x, y) { y } else { 0 }))
    }),
    ("div", |x, y| {
        let (x, y) = (whole(x)?, divisor(y)?);
        exact(x.checked_div(y).map(|quotient| quotient - i64::from(rounds_up(x, y))))
    }),
    ("min", |x, y| Ok(if compare_numbers(x, y) == Some(Ordering::Greater) { y } else { x })),
    ("max", |x, y| Ok(if compare_numbers(x, y) == Some(Ordering::Less) { y } else { x })),
    ("gcd", |x, y| exact(gcd(whole(x)?.unsigned_abs(), whole(y)?.unsigned_abs()).try_into().ok())),
    ("^", |x, y| match (x, y) {
        (Int(base @ (..-1 | 2..)), Int(..0)) => Err(Exception::type_error("float", Term::Int(base))
            .saying("a negative power of an integer is no integer: write the base as a float")),
        _ => power(x, y),
    }),
    ("**", power),
    ("<<", |x, y| shift(whole(x)?, whole(y)?)),
    (">>", |x, y| shift(whole(x)?, whole(y)?.saturating_neg())),
    ("/\\", |x, y| Ok(Int(whole(x)? & whole(y)?))),
    ("\\/", |x, y| Ok(Int(whole(x)? | whole(y)?))),
    ("\\", |x, y| Ok(Int(whole(x)? ^ whole(y)?))),
    ("xor", |x, y| Ok(Int(whole(x)? ^ whole(y)?))),
    ("log", |base, x| finite(positive(x)?.ln() / positive(base)?.ln())),
    ("exp", |x, y| finite(real(x).powf(real(y)))),
    ("atan2", |y, x| finite(real(y).atan2(real(x)))),
    ("atan", |y, x| finite(real(y).atan2(real(x)))),
];

impl Function {
    pub fn find(functor: Functor) -> Option<Function> {
        static TABLE: LazyLock<FxHashMap<Functor, Function>> = LazyLock::new(|| {
            let unary = UNARY.iter().map(|&(name, f)| (Functor::named(name, 1), Function::Unary(f)));
            unary.chain(BINARY.iter().map(|&(name, f)| (Functor::named(name, 2), Function::Binary(f)))).collect()
        });
        TABLE.get(&functor).copied()
    }
}

fn failure(what: &str) -> Exception {
    Exception::simple("evaluation_error", what)
}

fn exact(value: Option<i64>) -> Result<Cell> {
    value.map(Int).ok_or_else(|| failure("int_overflow"))
}

fn finite(value: f64) -> Result<Cell> {
    match value {
        _ if value.is_finite() => Ok(Cell::float(value)),
        _ => Err(failure(if value.is_nan() { "undefined" } else { "float_overflow" })),
    }
}

fn real(number: Cell) -> f64 {
    match number {
        Int(value) => value as f64,
        Cell::Float(bits) => f64::from_bits(bits),
        _ => f64::NAN,
    }
}

fn positive(number: Cell) -> Result<f64> {
    Some(real(number)).filter(|&value| value > 0.0).ok_or_else(|| failure("undefined"))
}

fn whole(number: Cell) -> Result<i64> {
    if let Int(value) = number { Ok(value) } else { Err(Exception::type_error("integer", Term::Float(real(number)))) }
}

fn divisor(number: Cell) -> Result<i64> {
    Some(whole(number)?).filter(|&value| value != 0).ok_or_else(|| failure("zero_divisor"))
}

/// Whether truncating division gives more than flooring division.
fn rounds_up(x: i64, y: i64) -> bool {
    x.wrapping_rem(y) != 0 && (x < 0) != (y < 0)
}

fn rounded(number: Cell, round: fn(f64) -> f64) -> Result<Cell> {
    if let Int(_) = number { Ok(number) } else { exact((round(real(number)) as i128).try_into().ok()) }
}

fn gcd(x: u64, y: u64) -> u64 {
    if y == 0 { x } else { gcd(y, x % y) }
}

fn power(base: Cell, exponent: Cell) -> Result<Cell> {
    match (base, exponent) {
        (Int(0), Int(..0)) => Err(failure("zero_divisor")),
        (Int(base @ -1..=1), Int(exponent @ (..0 | 1..))) => Ok(Int(if exponent % 2 == 0 { base.abs() } else { base })),
        (Int(base), Int(exponent @ 0..)) => exact(exponent.try_into().ok().and_then(|n| base.checked_pow(n))),
        _ => finite(real(base).powf(real(exponent))),
    }
}

fn shift(value: i64, left: i64) -> Result<Cell> {
    match left {
        ..0 => Ok(Int(value >> left.unsigned_abs().min(63))),
        _ => exact((i128::from(value) << left.min(64)).try_into().ok()),
    }
}

#[inline(always)]
pub fn compare_numbers(left: Cell, right: Cell) -> Option<Ordering> {
    if let (Int(left), Int(right)) = (left, right) {
        Some(left.cmp(&right))
    } else {
        real(left).partial_cmp(&real(right))
    }
}

/// An arithmetic comparison, as the outcomes that satisfy it: less, equal, greater.
#[derive(Clone, Copy)]
pub struct Comparison([bool; 3]);

impl Comparison {
    pub fn named(name: &str) -> Option<Comparison> {
        Some(Comparison(match name {
            "<" => [true, false, false],
            "=<" => [true, true, false],
            "=:=" => [false, true, false],
            "=\\=" => [true, false, true],
            ">=" => [false, true, true],
            ">" => [false, false, true],
            _ => return None,
        }))
    }

    #[inline(always)]
    pub fn holds(self, left: Cell, right: Cell) -> bool {
        compare_numbers(left, right).is_some_and(|order| self.0[(order as i8 + 1) as usize])
    }
}

enum Task {
    Evaluate(Cell),
    Apply(Function),
}

impl Machine {
    /// The value of an expression that was compiled with its clause.
    #[inline(always)]
    pub(super) fn compute(&self, expression: &Expression) -> Result<Cell> {
        match *expression {
            Expression::Number(number) => Ok(number),
            Expression::Register(register) => match self.resolve(self.registers[register]) {
                number @ Int(_) => Ok(number),
                term => self.evaluate(term),
            },
            _ => self.compute_call(expression),
        }
    }

    fn compute_call(&self, expression: &Expression) -> Result<Cell> {
        match expression {
            Expression::Unary(function, operand) => function(self.compute(operand)?),
            Expression::Binary(function, operands) => function(self.compute(&operands.0)?, self.compute(&operands.1)?),
            _ => self.compute(expression),
        }
    }

    /// The value of a term.
    pub fn evaluate(&self, term: Cell) -> Result<Cell> {
        let mut tasks: SmallVec<[Task; 8]> = smallvec![Task::Evaluate(term)];
        let (mut outer, mut latest) = (SmallVec::<[Cell; 8]>::new(), Int(0));
        let mut steps = 0_usize;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Apply(Function::Unary(function)) => latest = function(latest)?,
                Task::Apply(Function::Binary(function)) => latest = function(outer.pop().unwrap_or(latest), latest)?,
                Task::Evaluate(term) => match self.parts(term) {
                    Some((Atom::CONS, &[item, tail])) if self.resolve(tail) == Cell::NIL => {
                        tasks.push(Task::Evaluate(item));
                    }
                    Some((name, args @ [_, ..])) => {
                        let functor = Functor::new(name, args.len());
                        tasks.push(Task::Apply(Function::find(functor).ok_or_else(|| not_evaluable(functor))?));
                        tasks.extend(args.iter().rev().map(|&arg| Task::Evaluate(arg)));
                    }
                    _ => outer.push(std::mem::replace(&mut latest, self.evaluate_atomic(self.resolve(term))?)),
                },
            }
            steps += 1;
            self.check_finite(term, steps)?;
        }
        Ok(latest)
    }

    fn evaluate_atomic(&self, cell: Cell) -> Result<Cell> {
        match cell {
            Int(_) | Cell::Float(_) => Ok(cell),
            Cell::Str(text) => match text.name().parse::<char>() {
                Ok(character) => Ok(Int(character as i64)),
                Err(_) => Err(self.mismatch("number", cell)),
            },
            Cell::Atom(name) => Ok(match name.name() {
                "pi" => Cell::float(std::f64::consts::PI),
                "e" => Cell::float(std::f64::consts::E),
                "inf" | "infinite" => Cell::float(f64::INFINITY),
                "epsilon" => Cell::float(f64::EPSILON),
                "max_integer" | "max_tagged_integer" => Int(i64::MAX),
                "min_integer" | "min_tagged_integer" => Int(i64::MIN),
                "random_float" | "random" => Cell::float(fastrand::f64()),
                "cputime" => Cell::float(self.state.clock.elapsed().as_secs_f64()),
                _ => return Err(not_evaluable(Functor::new(name, 0))),
            }),
            _ => Err(Exception::instantiation().saying(
                "arithmetic met a variable that has no value yet; to state a constraint, write #= for `is` and =:=, \
                 #\\= for =\\=, and #<, #=<, #> or #>= for the others",
            )),
        }
    }
}

fn not_evaluable(functor: Functor) -> Exception {
    let message = match functor.arity() {
        0 => format!("expected a number, but found {}", Term::Atom(functor.name())),
        _ if functor == Functor::CONS => "expected a number, but found a list".into(),
        _ => format!("{functor} is not an arithmetic function"),
    };
    Exception::type_error("evaluable", functor.indicator()).saying(message)
}
