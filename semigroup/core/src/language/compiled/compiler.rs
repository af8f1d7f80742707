//! The compiler's bookkeeping. Its methods give `None` for what they have no form for.

use super::ideal_bits::IdealBits;
use super::state::{Bits, Code, Ideal, Int, LOADED, List, Register, State};
use super::words::Wide;
use crate::language::syntax::{Form, Function, Node};
use std::collections::HashMap;

/// Names a node. Parts that are free of variables and read alike are compiled once.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Closed { text: String, is_in_loop: bool },
    Open(*const Node),
}

/// A loop is compiled in several forms. They share its parts, or nesting would multiply them.
pub(super) type Done<T> = HashMap<Key, Option<T>>;

#[derive(Default)]
pub(super) struct Compiler {
    pub state: State,
    registers: Register,
    variables: HashMap<usize, Register>,
    pub is_in_loop: bool,
    pub integers: Done<Int>,
    pub fractions: Done<Code<(i64, i64)>>,
    pub bit_sets: Done<Bits>,
    pub wide_sets: Done<Code<Wide>>,
    pub lists: Done<List>,
    pub ideals: Done<Ideal>,
}

impl Compiler {
    pub fn once<T: Clone>(
        &mut self,
        node: &Node,
        done: fn(&mut Self) -> &mut Done<T>,
        compile: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let key = match node.is_closed() {
            true => Key::Closed { text: node.to_string(), is_in_loop: self.is_in_loop },
            false => Key::Open(node),
        };
        if let Some(compiled) = done(self).get(&key) {
            return compiled.clone();
        }
        let compiled = compile(self);
        done(self).insert(key, compiled.clone());
        compiled
    }

    /// Compiles what a loop repeats.
    pub fn repeated<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_in_loop, true);
        let compiled = compile(self);
        self.is_in_loop = outer;
        compiled
    }

    /// Whether a loop would compute the same value again and again.
    pub fn is_worth_keeping(&self, node: &Node) -> bool {
        self.is_in_loop && node.is_closed()
    }

    pub fn new_register(&mut self) -> Option<Register> {
        self.registers = self.registers.checked_add(1)?;
        self.registers.checked_add(LOADED.len() as Register)
    }

    pub fn new_site(&mut self) -> usize {
        self.state.stamps.push(0);
        self.state.stamps.len() - 1
    }

    pub fn new_list(&mut self) -> usize {
        self.state.lists.push(Vec::new());
        self.state.lists.len() - 1
    }

    pub fn new_set(&mut self) -> usize {
        self.state.sets.push(Wide::default());
        self.state.sets.len() - 1
    }

    pub fn new_ideal(&mut self) -> usize {
        self.state.ideals.push(IdealBits::default());
        self.state.ideals.len() - 1
    }

    pub fn variable(&mut self, slot: usize) -> Option<Register> {
        let register = self.variables.get(&slot).copied().or_else(|| self.new_register())?;
        self.variables.insert(slot, register);
        Some(register)
    }

    /// The register of a variable, or of an invariant that costs next to nothing.
    pub fn register_of(&mut self, node: &Node) -> Option<Register> {
        match node.form {
            Form::Variable(ref variable) => self.variable(variable.slot),
            Form::Invariant(invariant, _) => {
                let register = LOADED.iter().position(|&loaded| loaded == invariant)?;
                self.state.loads = self.state.loads.with(invariant);
                Some(register as Register)
            }
            _ => None,
        }
    }
}

/// Whether it is quick even where the bound on steps took it to be out of reach.
pub(super) fn is_light(node: &Node) -> bool {
    let mut is_light = true;
    node.visit(&mut |part| {
        is_light &= match part.form {
            Form::Comprehension(..) | Form::Call(Function::Range, _) => false,
            Form::Algebra(..) => part.type_.is_ideal(),
            _ => true,
        }
    });
    is_light
}
