//! Reads a formula by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}     a bare power is an implicit product
//! signed  = ("+" | "-") signed | power              so -x^2 is -(x^2)
//! power   = atom [raised digits] ["^" signed]       so 2^3^2 is 2^9
//! ```

use super::lexer::{Token, tokens};
use super::syntax::{Expression, Function, Mistake};
use crate::limits;

type Parsed = Result<Expression, Mistake>;

pub fn parse(text: &str) -> Parsed {
    let mut parser = Parser { tokens: tokens(text)?, next: 0, depth: 0, inside_bars: false };
    let expression = parser.sum()?;
    parser.expect(Token::End, "an operator")?;
    Ok(expression)
}

struct Parser {
    tokens: Vec<(usize, Token)>,
    next: usize,
    depth: usize,
    /// Inside `|…|`, a bar after a value closes it, and does not start a factor.
    inside_bars: bool,
}

impl Parser {
    fn sum(&mut self) -> Parsed {
        let mut terms = vec![(false, self.product()?)];
        while let Token::Symbol(sign @ ('+' | '-')) = self.peek() {
            self.next += 1;
            terms.push((sign == '-', self.product()?));
        }
        Ok(flatten(terms, Expression::Sum))
    }

    fn product(&mut self) -> Parsed {
        let mut factors = vec![(false, self.signed()?)];
        loop {
            let factor = match self.peek() {
                Token::Symbol(operator @ ('*' | '/')) => {
                    self.next += 1;
                    (operator == '/', self.signed()?)
                }
                Token::Symbol('|') if self.inside_bars => break,
                Token::Constant(_)
                | Token::Variable(..)
                | Token::Function(_)
                | Token::Symbol('(' | '[' | '{' | '|') => (false, self.power()?),
                _ => break,
            };
            factors.push(factor);
        }
        Ok(flatten(factors, Expression::Product))
    }

    fn signed(&mut self) -> Parsed {
        if self.take(Token::Symbol('-')) {
            Ok(Expression::Negative(Box::new(self.nested(Self::signed)?)))
        } else if self.take(Token::Symbol('+')) {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Parsed {
        let mut base = self.atom()?;
        if let Token::Raised(exponent) = self.peek() {
            self.next += 1;
            base = Expression::Power(Box::new(base), Box::new(Expression::Number(exponent)));
        }
        if self.take(Token::Symbol('^')) {
            base = Expression::Power(Box::new(base), Box::new(self.nested(Self::signed)?));
        }
        Ok(base)
    }

    fn atom(&mut self) -> Parsed {
        let token = self.peek();
        self.next += 1;
        match token {
            Token::Number(value) => Ok(Expression::Number(value)),
            Token::Constant(constant) => Ok(Expression::Constant(constant)),
            Token::Variable(index, indexed) => Ok(Expression::Variable(index, indexed)),
            Token::Function(function) => self.call(function),
            Token::Symbol('(') => self.closed_by(')'),
            Token::Symbol('[') => self.closed_by(']'),
            Token::Symbol('{') => self.closed_by('}'),
            Token::Symbol('|') => Ok(Expression::Call(Function::Abs, vec![self.closed_by('|')?])),
            _ => {
                self.next -= 1;
                Err(self.expected("a number, a variable or \"(\""))
            }
        }
    }

    fn call(&mut self, function: Function) -> Parsed {
        self.expect(Token::Symbol('('), &format!("\"(\" after {}", function.name()))?;
        let mut arguments = Vec::new();
        if function.arity() == 2 {
            arguments.push(self.closed_by(',')?);
        }
        arguments.push(self.closed_by(')')?);
        Ok(Expression::Call(function, arguments))
    }

    fn closed_by(&mut self, closer: char) -> Parsed {
        let outer = std::mem::replace(&mut self.inside_bars, closer == '|');
        let inner = self.nested(Self::sum)?;
        self.inside_bars = outer;
        if !(closer == ',' && self.take(Token::TightComma)) {
            self.expect(Token::Symbol(closer), &format!("\"{closer}\""))?;
        }
        Ok(inner)
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == limits::FORMULA_DEPTH {
            let cause =
                format!("a formula can nest to a depth of {} at most", limits::FORMULA_DEPTH);
            return Err(Mistake::new(self.tokens[self.next].0, cause));
        }
        self.depth += 1;
        let inner = rule(self);
        self.depth -= 1;
        inner
    }

    fn peek(&self) -> Token {
        self.tokens[self.next].1
    }

    fn take(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, token: Token, description: &str) -> Result<(), Mistake> {
        if self.take(token) { Ok(()) } else { Err(self.expected(description)) }
    }

    fn expected(&self, description: &str) -> Mistake {
        let (at, token) = self.tokens[self.next];
        let found = match token {
            Token::TightComma => "found a decimal comma: write 0.5 for 0,5".to_owned(),
            Token::End => "the formula ends here".to_owned(),
            Token::Symbol(symbol) => format!("found \"{symbol}\""),
            Token::Number(_) => "found a number".to_owned(),
            Token::Raised(_) => "found an exponent".to_owned(),
            Token::Constant(_) | Token::Variable(..) | Token::Function(_) => {
                "found a name".to_owned()
            }
        };
        Mistake::new(at, format!("expected {description}, but {found}"))
    }
}

fn flatten(
    mut parts: Vec<(bool, Expression)>,
    wrap: fn(Vec<(bool, Expression)>) -> Expression,
) -> Expression {
    if parts.len() == 1 { parts.remove(0).1 } else { wrap(parts) }
}
