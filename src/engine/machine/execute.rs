//! Runs the instructions of compiled clauses.

use std::rc::Rc;

use super::choice::Alternative;
use super::{Machine, Step};
use crate::engine::builtins::MAX_INLINE_ARITY;
use crate::engine::cell::Cell;
use crate::engine::exception::Result;
use crate::engine::program::{Code, Instruction, Operand};

impl Machine {
    /// Runs up to the next call, failure or exit.
    #[inline(always)]
    pub(super) fn execute(&mut self, code: Rc<Code>, mut next: usize) -> Result<Step> {
        loop {
            if !self.woken.is_empty() {
                return Ok(self.run_woken(code, next));
            }
            next += 1;
            let (success, otherwise) = match &code.instructions[next - 1] {
                Instruction::Match { register, pattern } => (self.matches(self.registers[*register], pattern), None),
                Instruction::Build { register, template } => {
                    self.registers[*register] = self.build(template);
                    continue;
                }
                Instruction::Unify(left, right) => {
                    let right = self.value(*right);
                    (self.unify_operand(*left, right), None)
                }
                Instruction::Evaluate { target, expression } => {
                    let value = self.compute(expression)?;
                    (self.unify_operand(*target, value), None)
                }
                Instruction::Compare { comparison, sides, otherwise } => {
                    (comparison.holds(self.compute(&sides.0)?, self.compute(&sides.1)?), *otherwise)
                }
                Instruction::Inline { builtin, action, args, otherwise } => {
                    let mut cells = [Cell::NIL; MAX_INLINE_ARITY];
                    for (cell, &arg) in cells.iter_mut().zip(args) {
                        *cell = self.value(arg);
                        *cell = self.resolve(*cell);
                    }
                    (action(self, &cells[..args.len()]).map_err(|error| builtin.blame(error))?, *otherwise)
                }
                Instruction::Call { predicate, args, live } => {
                    let predicate = *predicate;
                    self.set_args(args);
                    self.trim_frames();
                    self.frame_cells.extend(live.iter().map(|&register| self.registers[register]));
                    self.push_frame(code, next, false);
                    return Ok(Step::Call(predicate));
                }
                Instruction::LastCall { predicate, args } => {
                    self.set_args(args);
                    return Ok(Step::Call(*predicate));
                }
                Instruction::Try { live, .. } => {
                    self.push_choice(Alternative::Branch(Rc::clone(&code), next - 1));
                    self.choice_cells.extend(live.iter().map(|&register| self.registers[register]));
                    continue;
                }
                Instruction::Mark(register) => {
                    self.registers[*register] = Cell::count(self.height());
                    continue;
                }
                Instruction::Cut(register) => {
                    self.cut(self.natural(self.registers[*register])?);
                    continue;
                }
                Instruction::SoftCut(register) => {
                    self.soft_cut(self.natural(self.registers[*register])?);
                    continue;
                }
                Instruction::Jump(target) => (false, *target),
                Instruction::Proceed => return Ok(Step::Proceed),
                Instruction::Stop => return Ok(Step::Done(true)),
            };
            match otherwise {
                _ if success => {}
                Some(target) => next = target as usize,
                None => return Ok(Step::Backtrack),
            }
        }
    }

    #[inline(always)]
    fn set_args(&mut self, operands: &[Operand]) {
        self.args.clear();
        for &operand in operands {
            let cell = self.value(operand);
            self.args.push(cell);
        }
    }

    #[inline(always)]
    fn value(&mut self, operand: Operand) -> Cell {
        match operand {
            Operand::Known(register) => self.registers[register],
            Operand::Constant(cell) => cell,
            Operand::Fresh(register) => {
                self.registers[register] = self.new_var();
                self.registers[register]
            }
            Operand::Void | Operand::Inner(_) => self.new_var(),
        }
    }

    #[inline(always)]
    fn unify_operand(&mut self, operand: Operand, cell: Cell) -> bool {
        match operand {
            Operand::Fresh(register) => self.registers[register] = cell,
            Operand::Known(register) => return self.unify(self.registers[register], cell),
            Operand::Constant(constant) => return self.unify(constant, cell),
            Operand::Void | Operand::Inner(_) => {}
        }
        true
    }

    #[inline(always)]
    fn matches(&mut self, cell: Cell, pattern: &[Operand]) -> bool {
        match self.resolve(cell) {
            Cell::Struct(address) => {
                if !matches!(pattern[0], Operand::Constant(functor) if functor == self.heap[address]) {
                    return false;
                }
                for (slot, &operand) in (address + 1..).zip(&pattern[1..]) {
                    if !self.unify_operand(operand, self.heap[slot]) {
                        return false;
                    }
                }
                true
            }
            Cell::Ref(address) => {
                let built = self.build(pattern);
                self.assign(address, built);
                true
            }
            var @ Cell::Waiting(_) => {
                let built = self.build(pattern);
                self.unify(var, built)
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn build(&mut self, template: &[Operand]) -> Cell {
        let base = self.heap.len();
        let registers = &mut self.registers[..];
        self.heap.extend(template.iter().enumerate().map(|(offset, &operand)| match operand {
            Operand::Known(register) => registers[register],
            Operand::Constant(cell) => cell,
            Operand::Inner(start) => Cell::Struct(base + start),
            Operand::Void => Cell::Ref(base + offset),
            Operand::Fresh(register) => {
                registers[register] = Cell::Ref(base + offset);
                registers[register]
            }
        }));
        Cell::Struct(base)
    }
}
