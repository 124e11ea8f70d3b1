//! Rules: methods that are written as text. `docs/rules.md` describes the language.
//!
//! A text is read into a [`Rule`] once. With values for its parameters, that is compiled to a
//! [`Program`], whose instructions a small machine carries out in each round.

mod check;
mod common;
mod compiler;
mod controls;
mod cursor;
mod effort;
mod entry;
mod flow;
mod instruction;
mod lexer;
mod machine;
mod names;
mod notation;
mod parser;
mod program;
mod rowwise;
pub mod syntax;
mod tex;
mod warnings;

pub use common::{Changing, Constants, Count};
pub use entry::{KIND, Written};
pub use lexer::KEYWORDS;
pub use program::{Program, Value};
pub use syntax::Mistake;
use syntax::{Call, Declaration, Fact, Kind, Node, Place, Result, Statement, expressions};
pub use warnings::Warning;

/// A rule that has been read and checked.
pub struct Rule {
    pub text: String,
    pub parameters: Vec<Declaration>,
    /// The first is x.
    pub variables: Vec<String>,
    pub kinds: Vec<Kind>,
    pub start: Vec<Statement>,
    pub round: Vec<Statement>,
    /// Its lines, typeset.
    pub tex: Vec<String>,
    /// By site.
    origins: Vec<flow::Origin>,
    /// Those that it uses.
    facts: Vec<Fact>,
}

impl Rule {
    pub fn new(text: &str) -> Result<Self> {
        Self::read(text).map_err(|mistake| notation::with_advice(text, mistake))
    }

    /// The same, but a mistake does not say how to write its line.
    fn read(text: &str) -> Result<Self> {
        let mut rule = parser::parse(text)?;
        rule.infer_kinds();
        rule.check()?;
        (rule.origins, rule.tex) = (rule.origins(), rule.typeset());
        let is_used =
            |&fact: &Fact| rule.has(|node| matches!(node, Node::Fact(own) if *own == fact));
        rule.facts = Fact::ALL.map(|row| row.0).into_iter().filter(is_used).collect();
        Ok(rule)
    }

    fn has(&self, holds: impl Fn(&Node) -> bool) -> bool {
        let lines = [expressions(&self.start), expressions(&self.round)].concat();
        lines.iter().any(|one| holds(&one.node))
            || self.parameters.iter().any(|one| one.default.has(&holds))
    }

    pub fn calls(&self, wanted: Call) -> bool {
        self.has(|node| matches!(node, Node::Call(call, ..) if *call == wanted))
    }

    /// The text in a place.
    pub fn quote(&self, place: Place) -> String {
        let line = lexer::split(&self.text).nth(place.line - 1).unwrap_or_default();
        line.chars().skip(place.column - 1).take(place.length).collect()
    }

    /// What follows `# name:` in a line of its own.
    pub fn header(&self, name: &str) -> Option<&str> {
        let comments = lexer::split(&self.text).filter_map(|line| line.trim().strip_prefix('#'));
        let mut pairs = comments.filter_map(|comment| comment.split_once(':'));
        pairs.find(|(own, _)| own.trim() == name).map(|(_, value)| value.trim())
    }
}
