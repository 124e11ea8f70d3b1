//! Splits a formula into tokens, whichever way its symbols were typed or pasted.

use super::syntax::{Constant, Function, Mistake};
use crate::{limits, words};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// An exponent in raised digits, as in `x²`.
    Raised(f64),
    Constant(Constant),
    Variable(usize, bool),
    Function(Function),
    Symbol(char),
    /// A comma with a digit on each side: between arguments, or else a decimal comma.
    TightComma,
    End,
}

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉";

/// The tokens of a formula with their positions. The last is `End`.
pub fn tokens(text: &str) -> Result<Vec<(usize, Token)>, Mistake> {
    if text.chars().nth(limits::FORMULA_LENGTH).is_some() {
        let cause = format!("a formula can have at most {} characters", limits::FORMULA_LENGTH);
        return Err(Mistake::new(limits::FORMULA_LENGTH, cause));
    }
    let characters: Vec<char> = text.chars().map(plain).collect();
    let mut lexer = Lexer { at: heading_length(&characters), characters };
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(char::is_whitespace);
        let start = lexer.at;
        let token = lexer.token()?;
        tokens.push((start, token));
        if token == Token::End {
            return Ok(tokens);
        }
    }
}

fn plain(character: char) -> char {
    match character {
        '−' | '–' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '∕' | '⁄' => '/',
        '\u{200b}' | '\u{feff}' => ' ',
        other => other.to_ascii_lowercase(),
    }
}

/// The length of a heading such as `f(x, y) =` or `f₁ =`, or 0 if there is none.
fn heading_length(characters: &[char]) -> usize {
    let Some(equals) = characters.iter().position(|&c| c == '=') else { return 0 };
    let heading: String = characters[..equals].iter().filter(|c| !c.is_whitespace()).collect();
    let (name, arguments) = heading.split_once('(').unwrap_or((&heading, ")"));
    let is_word = |word: &str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_heading = name.starts_with(|c: char| c.is_alphabetic() && c != 'x' && c != 'y')
        && is_word(name)
        && Function::NAMES.iter().all(|(function, _)| *function != name)
        && arguments.strip_suffix(')').is_some_and(|list| list.split(',').all(is_word));
    if is_heading { equals + 1 } else { 0 }
}

struct Lexer {
    characters: Vec<char>,
    at: usize,
}

impl Lexer {
    fn token(&mut self) -> Result<Token, Mistake> {
        let Some(&first) = self.characters.get(self.at) else { return Ok(Token::End) };
        if self.is_digit(self.at) || first == '.' && self.is_digit(self.at + 1) {
            return self.number();
        }
        if first.is_ascii_alphabetic() {
            return self.name();
        }
        if first == '⁻' || RAISED.contains(first) {
            return self.raised();
        }
        if self.take("**") {
            return Ok(Token::Symbol('^'));
        }
        let start = self.at;
        self.at += 1;
        match first {
            'π' => Ok(Token::Constant(Constant::Pi)),
            '√' => Ok(Token::Function(Function::Sqrt)),
            ',' if start > 0 && self.is_digit(start - 1) && self.is_digit(start + 1) => {
                Ok(Token::TightComma)
            }
            _ if "+-*/^()[]{}|,".contains(first) => Ok(Token::Symbol(first)),
            _ => {
                let found = words::quoted(&first.to_string());
                Err(Mistake::new(
                    start,
                    format!("expected a number, a name or an operator, but found {found}"),
                ))
            }
        }
    }

    fn number(&mut self) -> Result<Token, Mistake> {
        let start = self.at;
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        // Without digits after it, an `e` is Euler's number or the start of `exp`.
        let mantissa_end = self.at;
        if self.take("e-") || self.take("e+") || self.take("e") {
            let has_digits = !self.take_while(|c| c.is_ascii_digit()).is_empty();
            self.at = if has_digits { self.at } else { mantissa_end };
        }
        let text: String = self.characters[start..self.at].iter().collect();
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Token::Number(value)),
            Ok(_) => Err(Mistake::new(start, "this number is too large")),
            Err(_) => Err(Mistake::new(
                start,
                format!("expected a number, but found {}", words::quoted(&text)),
            )),
        }
    }

    fn raised(&mut self) -> Result<Token, Mistake> {
        let sign = if self.take("⁻") { -1.0 } else { 1.0 };
        match self.digits(RAISED) {
            Some(value) if value.is_finite() => Ok(Token::Raised(sign * value)),
            _ => Err(Mistake::new(self.at, "expected an exponent in raised digits")),
        }
    }

    /// The longest known name, so that `2xy` and `xsin(y)` are products.
    fn name(&mut self) -> Result<Token, Mistake> {
        let start = self.at;
        let functions = Function::NAMES.iter().filter(|(name, _)| self.is_at(name));
        if let Some(&(name, function)) = functions.max_by_key(|(name, _)| name.len()) {
            self.take(name);
            return Ok(Token::Function(function));
        }
        let others = [
            ("pi", Token::Constant(Constant::Pi)),
            ("e", Token::Constant(Constant::E)),
            ("y", Token::Variable(1, false)),
            ("z", Token::Variable(2, false)),
        ];
        if let Some((_, token)) = others.into_iter().find(|(name, _)| self.take(name)) {
            return Ok(token);
        }
        if self.take("x") {
            return self.indexed_variable(start);
        }
        let before = self.characters[..start].iter().rev().take_while(|c| c.is_ascii_alphabetic());
        self.at -= before.count();
        let word_start = self.at;
        let word = words::quoted(&self.take_while(|c| c.is_ascii_alphabetic()));
        let functions = Function::NAMES.map(|(name, _)| name).join(", ");
        let cause = format!(
            "unknown name {word}; expected x, y, z, x1, x2, …, pi, e or one of {functions}"
        );
        Err(Mistake::new(word_start, cause))
    }

    fn indexed_variable(&mut self, start: usize) -> Result<Token, Mistake> {
        let braced = self.take("_{");
        let marked = braced || self.take("_");
        let index = self.digits("0123456789").or_else(|| self.digits(LOWERED));
        match index {
            None if !marked => Ok(Token::Variable(0, false)),
            Some(index) if !braced || self.take("}") => {
                if (1.0..=limits::DIMENSION as f64).contains(&index) {
                    Ok(Token::Variable(index as usize - 1, true))
                } else {
                    Err(Mistake::new(
                        start,
                        format!("variables go from x1 to x{}", limits::DIMENSION),
                    ))
                }
            }
            _ => Err(Mistake::new(self.at, "expected a variable's number, as in x_1")),
        }
    }

    /// A whole number in the ten digits of `alphabet`.
    fn digits(&mut self, alphabet: &str) -> Option<f64> {
        let text = self.take_while(|c| alphabet.contains(c));
        let values = text.chars().filter_map(|c| alphabet.chars().position(|digit| digit == c));
        values.map(|digit| digit as f64).reduce(|number, digit| 10.0 * number + digit)
    }

    fn is_digit(&self, at: usize) -> bool {
        self.characters.get(at).is_some_and(char::is_ascii_digit)
    }

    fn is_at(&self, text: &str) -> bool {
        text.chars().zip(self.at..).all(|(c, at)| self.characters.get(at) == Some(&c))
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.is_at(text);
        if found {
            self.at += text.chars().count();
        }
        found
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> String {
        let text: String = self.characters[self.at..].iter().take_while(|&&c| accept(c)).collect();
        self.at += text.chars().count();
        text
    }
}
