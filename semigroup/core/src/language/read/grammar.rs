//! Python's grammar of expressions, by precedence climbing.

use super::mistake::{Mistake, quoted};
use super::tokens::{Token, reminder_of_brackets, tokens};
use super::typing::{self, Built};
use super::{algebra, ambiguity, ambiguity::Role, calls, hints};
use super::{definition::Definition, expansion::Expansion, scope::Scope};
use crate::language::limits::{MAX_LENGTH, MAX_NESTING};
use crate::language::syntax::{
    Binding, Clause, Collection, Connective, Form, Function, Node, Operator, Place, Relation, Type,
    Variable,
};
use crate::model::invariant::Invariant;

/// The bodies of definitions are read at each use. An expression that is within the limits when
/// it is written out has far fewer tokens than this.
const MAX_EXPANDED_TOKENS: usize = 10 * MAX_LENGTH;

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token<'a>, Place)>,
    next: usize,
    scope: Scope<'a>,
    /// The variables in sight, the innermost last.
    variables: Vec<(Variable, Type)>,
    /// Those of the definitions that this text uses.
    arguments: Vec<Node>,
    expansion: &'a mut Expansion,
}

/// The tree, and the arguments of the definitions in it.
pub(super) fn parse(
    text: &str,
    scope: Scope,
    variables: Vec<(Variable, Type)>,
    expansion: &mut Expansion,
) -> Result<(Node, Vec<Node>), Mistake> {
    let (tokens, arguments) = (tokens(text)?, Vec::new());
    expansion.tokens += tokens.len();
    let mut parser = Parser { text, tokens, next: 0, scope, variables, arguments, expansion };
    let root = parser.expression(Binding::Choice)?;
    match parser.peek() {
        Token::End => Ok((root, parser.arguments)),
        _ => Err(parser.unexpected_after_value(None)),
    }
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].0
    }

    fn place(&self) -> Place {
        self.tokens[self.next].1.clone()
    }

    fn since(&self, start: usize) -> Place {
        start..self.tokens[self.next - 1].1.end
    }

    fn sees(&self, sign: &'static str) -> bool {
        self.peek() == Token::Sign(sign)
    }

    fn take(&mut self, sign: &'static str) -> bool {
        let seen = self.sees(sign);
        self.next += usize::from(seen);
        seen
    }

    fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::at(self.place(), message)
    }

    /// Reads for as long as the operators bind at least as tightly as `loosest`.
    fn expression(&mut self, loosest: Binding) -> Built {
        let too_deep = |place| {
            let message = format!(
                "operations may be nested {MAX_NESTING} deep; simplify this, or use `sum` or `in` with a list"
            );
            Err(Mistake::at(place, message))
        };
        // An operand and its brackets are two calls, and one level of nesting.
        self.expansion.recursion += 1;
        if self.expansion.recursion > 2 * MAX_NESTING {
            return too_deep(self.place());
        }
        let mut node = self.operand(loosest)?;
        loop {
            if node.nesting > MAX_NESTING {
                return too_deep(node.place);
            }
            let before = self.next;
            node = self.extended(node, loosest)?;
            if self.next == before {
                self.expansion.recursion -= 1;
                return Ok(node);
            }
        }
    }

    /// Applies the next operator to `left`, if there is one that binds tightly enough.
    fn extended(&mut self, left: Node, loosest: Binding) -> Built {
        if self.sees("[") {
            return self.subscript(left);
        }
        for operator in Operator::ALL {
            let [own, _, on_right] = operator.bindings();
            if own >= loosest && self.take(operator.symbol()) {
                let right = self.expression(on_right)?;
                return match left.type_.is_ideal() || right.type_.is_ideal() {
                    true => algebra::arithmetic(operator, left, right),
                    false => typing::arithmetic(operator, left, right),
                };
            }
        }
        if Binding::Compare >= loosest {
            let mut links = Vec::new();
            while let Some(relation) = self.relation() {
                links.push((relation, self.expression(Binding::Sum)?));
            }
            if !links.is_empty() {
                return typing::compare(left, links);
            }
        }
        for connective in [Connective::And, Connective::Or] {
            let [own, on_right] = connective.bindings();
            if own >= loosest && self.sees(connective.symbol()) {
                let mut operands = vec![left];
                while self.take(connective.symbol()) {
                    operands.push(self.expression(on_right)?);
                }
                operands.iter().try_for_each(|operand| typing::number(operand).map(drop))?;
                return Ok(typing::connect(connective, operands));
            }
        }
        if loosest == Binding::Choice && self.take("if") {
            let condition = self.expression(Binding::Or)?;
            if !self.take("else") {
                return Err(self.mistake("`else` is missing; a choice is `a if p else b`, and a filter follows its `for`"));
            }
            return typing::choice(left, condition, self.expression(Binding::Choice)?);
        }
        Ok(left)
    }

    fn relation(&mut self) -> Option<Relation> {
        if self.sees("not") && self.tokens[self.next + 1].0 == Token::Sign("in") {
            self.next += 2;
            return Some(Relation::NotIn);
        }
        Relation::ALL.into_iter().find(|relation| self.take(relation.symbol()))
    }

    fn operand(&mut self, loosest: Binding) -> Built {
        let (token, place) = self.tokens[self.next].clone();
        let start = place.start;
        self.next += 1;
        match token {
            Token::Integer(value) => Ok(Node::new(Form::Literal(value), Type::INTEGER, place)),
            Token::Sign(truth @ ("True" | "False")) => {
                Ok(Node::new(Form::Literal((truth == "True").into()), Type::TRUTH, place))
            }
            Token::Name(name) => self.named(name, place),
            Token::Sign("-") => typing::negate(self.expression(Binding::Sign)?, self.since(start)),
            Token::Sign("+") => {
                let operand = self.expression(Binding::Sign)?;
                typing::number(&operand).map(|_| operand)
            }
            Token::Sign("not") if loosest <= Binding::Not => {
                typing::not(self.expression(Binding::Not)?, self.since(start))
            }
            Token::Sign("(") => self.bracketed(Collection::Generator, ")"),
            Token::Sign("[") => self.bracketed(Collection::List, "]"),
            Token::Sign("{") => self.bracketed(Collection::Set, "}"),
            _ => Err(Mistake::at(place, hints::in_place_of_value(token, self.next == 1))),
        }
    }

    fn named(&mut self, name: &str, place: Place) -> Built {
        let variable =
            |name: &str| self.variables.iter().rfind(|(variable, _)| &*variable.name == name);
        if let Some((variable, type_)) = variable(name) {
            return Ok(Node::new(Form::Variable(variable.clone()), type_.clone(), place));
        }
        let is_hidden = |short: &str| variable(short).is_some();
        if let Some(invariant) = self.scope.invariant(name, is_hidden, place.clone()) {
            return Ok(invariant);
        }
        if let Some((function, spelling)) = self.scope.algebraic(name, is_hidden) {
            let arguments = match function.takes_arguments() {
                true => self.bracketed_arguments(name, algebra::usage(function), &place)?,
                false => Vec::new(),
            };
            return algebra::call(function, spelling, arguments, self.since(place.start));
        }
        if let Some((definition, scope)) = self.scope.definition(name) {
            return self.defined(definition, scope, place.start);
        }
        let Some(function) = Function::named(name) else {
            let variables = self.variables.iter().map(|(variable, _)| &*variable.name);
            return Err(Mistake::at(place, self.scope.unknown(name, variables, self.reminder())));
        };
        let arguments = self.bracketed_arguments(name, calls::usage(function), &place)?;
        calls::call(function, arguments, self.since(place.start))
    }

    /// What follows the name of a function, which is at `place`.
    fn bracketed_arguments(
        &mut self,
        name: &str,
        usage: &str,
        place: &Place,
    ) -> Result<Vec<Node>, Mistake> {
        if !self.take("(") {
            let message = format!("`{name}` is a function; in round brackets, give it {usage}");
            return Err(Mistake::at(place.clone(), message));
        }
        self.call_arguments()
    }

    fn call_arguments(&mut self) -> Result<Vec<Node>, Mistake> {
        match self.comprehension(Collection::Generator, ")")? {
            Some(generator) => Ok(vec![generator]),
            None => self.separated(")"),
        }
    }

    /// A variable that stands for one use of a definition, whose body has its own `scope`.
    fn defined(&mut self, definition: &Definition, scope: Scope, start: usize) -> Built {
        let Definition { name, parameters, body } = definition;
        let has_arguments = !parameters.is_empty() && self.take("(");
        let arguments = if has_arguments { self.call_arguments()? } else { Vec::new() };
        let place = self.since(start);
        if arguments.len() != parameters.len() {
            let message = format!("`{name}` is used as in `{name}({})`", parameters.join(", "));
            return Err(Mistake::at(place, message));
        }
        if self.expansion.tokens > MAX_EXPANDED_TOKENS {
            let message = format!("written out, it passes the limit of {MAX_LENGTH} characters");
            return Err(Mistake::at(place, message));
        }
        let mut variables = Vec::new();
        for (parameter, argument) in parameters.iter().zip(&arguments) {
            let slot = self.expansion.new_slot();
            self.expansion.meanings.insert(slot, argument.clone());
            variables.push((Variable { name: (**parameter).into(), slot }, argument.type_.clone()));
        }
        self.arguments.extend(arguments);
        let read = parse(body, scope, variables, self.expansion).and_then(|(root, arguments)| {
            ambiguity::check(body, scope, &root, &arguments, Role::Part).map(|()| root)
        });
        let root =
            read.map_err(|mistake| match mistake.message.starts_with("in the definition") {
                true => Mistake::at(place.clone(), mistake.message),
                false => {
                    let shown = mistake.shown_in(body);
                    Mistake::at(place.clone(), format!("in the definition of `{name}`, {shown}"))
                }
            })?;
        let (slot, type_) = (self.expansion.new_slot(), root.type_.clone());
        self.expansion.meanings.insert(slot, root);
        let variable = Variable { name: self.text[place.clone()].into(), slot };
        Ok(Node::new(Form::Variable(variable), type_, place))
    }

    /// What follows an opening bracket.
    fn bracketed(&mut self, collection: Collection, close: &'static str) -> Built {
        let start = self.tokens[self.next - 1].1.start;
        if let Some(comprehension) = self.comprehension(collection, close)? {
            return Ok(comprehension);
        }
        let mut items = self.separated(close)?;
        let ends_in_comma = self.tokens[self.next - 2].0 == Token::Sign(",");
        match collection {
            Collection::Generator if items.len() == 1 && !ends_in_comma => {
                Ok(Node { place: self.since(start), ..items.remove(0) })
            }
            Collection::Generator => typing::items(Collection::List, items, self.since(start)),
            _ => typing::items(collection, items, self.since(start)),
        }
    }

    fn separated(&mut self, close: &'static str) -> Result<Vec<Node>, Mistake> {
        let mut items = Vec::new();
        while !self.sees(close) {
            items.push(self.expression(Binding::Choice)?);
            if !self.take(",") {
                break;
            }
        }
        self.close(close).map(|()| items)
    }

    fn close(&mut self, close: &'static str) -> Result<(), Mistake> {
        if self.take(close) { Ok(()) } else { Err(self.unexpected_after_value(Some(close))) }
    }

    /// The first `for` of the brackets just opened, if they hold a comprehension.
    fn find_for(&self) -> Option<usize> {
        let mut open = 0;
        for (index, (token, _)) in self.tokens.iter().enumerate().skip(self.next) {
            match token {
                Token::Sign("for") if open == 0 => return Some(index),
                Token::Sign(")" | "]" | "}" | ",") if open == 0 => break,
                Token::Sign(")" | "]" | "}") => open -= 1,
                Token::Sign("(" | "[" | "{") => open += 1,
                _ => {}
            }
        }
        None
    }

    /// Reads the clauses before the item, which needs their variables.
    fn comprehension(
        &mut self,
        collection: Collection,
        close: &'static str,
    ) -> Result<Option<Node>, Mistake> {
        let Some(first_for) = self.find_for() else { return Ok(None) };
        let (item_start, outer) =
            (std::mem::replace(&mut self.next, first_for), self.variables.len());
        let mut clauses = Vec::new();
        while self.sees("for") || self.sees("if") {
            clauses.push(self.clause()?);
        }
        self.close(close)?;
        let end = std::mem::replace(&mut self.next, item_start);
        let item = self.expression(Binding::Choice)?;
        if self.next != first_for {
            return Err(self.unexpected_after_value(Some(close)));
        }
        typing::storable(&item)?;
        self.variables.truncate(outer);
        self.next = end;
        let type_ = Type::Many(collection, Box::new(item.type_.clone()));
        let place = self.since(self.tokens[item_start - 1].1.start);
        Ok(Some(Node::new(Form::Comprehension(Box::new(item), clauses), type_, place)))
    }

    fn clause(&mut self) -> Result<Clause, Mistake> {
        if self.take("if") {
            let condition = self.expression(Binding::Or)?;
            return typing::number(&condition).map(|_| Clause::If(condition));
        }
        self.next += 1;
        let form =
            "a loop has one variable, as in `for x in gaps`; write `for x in A for y in B` for two";
        let Token::Name(name) = self.peek() else { return Err(self.mistake(form)) };
        // A variable may hide an invariant, so that a new invariant breaks no stored expression.
        if Function::named(name).is_some() || name == Invariant::Members.name() {
            return Err(self.mistake(format!(
                "`{name}` has a meaning already; call the variable something else"
            )));
        }
        self.next += 1;
        if !self.take("in") {
            return Err(self.mistake(form));
        }
        let list = self.expression(Binding::Or)?;
        let variable = Variable { name: name.into(), slot: self.expansion.new_slot() };
        self.variables.push((variable.clone(), typing::item(&list)?.clone()));
        Ok(Clause::For(variable, list))
    }

    fn subscript(&mut self, list: Node) -> Built {
        self.next += 1;
        let (mut parts, mut colons) = ([None, None, None], 0);
        loop {
            if !(self.sees(":") || colons > 0 && self.sees("]")) {
                parts[colons] = Some(self.expression(Binding::Choice)?);
            }
            if colons == 2 || !self.take(":") {
                break;
            }
            colons += 1;
        }
        self.close("]")?;
        let place = self.since(list.place.start);
        match parts {
            [Some(index), ..] if colons == 0 => typing::index(list, index, place),
            _ => typing::slice(list, parts, place),
        }
    }

    fn unexpected_after_value(&self, close: Option<&str>) -> Mistake {
        let (previous, typed) = (self.tokens[self.next - 1].0, quoted(&self.text[self.place()]));
        if self.sees("(") && self.tokens[self.next + 1].0 == Token::Sign("%") {
            return self.mistake(hints::CONGRUENCE);
        }
        self.mistake(hints::after_value(previous, self.peek(), &typed, close, self.reminder()))
    }

    /// For a cure that makes a product of the token just read.
    fn reminder(&self) -> &'static str {
        reminder_of_brackets(self.next.checked_sub(2).map(|before| self.tokens[before].0))
    }
}
