//! Objectives typed as formulas, with exact first and second derivatives.

mod circuit;
mod lexer;
mod parser;
mod program;
mod syntax;
mod tape;
#[cfg(test)]
mod tests;
mod tex;

use circuit::{Circuit, Node, Operation};
pub use parser::parse;
pub use program::Program;
pub use syntax::{Expression, Mistake};
pub use tape::Tape;
pub use tex::tex;

use super::{Form, Objective};

pub struct Formula {
    value: Tape,
    gradient: Tape,
    hessian_product: Tape,
    form: Form,
}

impl Formula {
    pub fn new(expression: &Expression) -> Self {
        let mut circuit = Circuit::default();
        let value = circuit.lower(expression);
        let gradient = circuit.gradient(value);
        // H·v is the gradient of the slope along v, so one set of derivative rules serves both.
        let mut slope = circuit.number(0.0);
        for &(index, partial) in &gradient {
            let direction = circuit.insert(Node::Direction(index));
            let term = circuit.apply(Operation::Multiply, partial, direction);
            slope = circuit.apply(Operation::Add, slope, term);
        }
        let hessian_product = circuit.gradient(slope);
        let value_tape = Tape::new(&circuit, &[(0, value)], None);
        // The slope of log(x) is finite where x < 0, so a gradient has to check the value too.
        let is_polynomial = circuit.degree(value) < u8::MAX
            && !value_tape.is_undefined(&vec![0.0; expression.dimension()]);
        Self {
            form: match value_tape.has_kinks() {
                true => Form::Kinked,
                false if is_polynomial && circuit.degree(value) <= 2 => Form::Quadratic,
                false => Form::Smooth,
            },
            value: value_tape,
            gradient: Tape::new(&circuit, &gradient, (!is_polynomial).then_some(value)),
            hessian_product: Tape::new(&circuit, &hessian_product, None),
        }
    }
}

impl Objective for Formula {
    fn value(&self, x: &[f64]) -> f64 {
        let mut value = [0.0];
        self.value.evaluate(x, &[], &mut value);
        value[0]
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        self.gradient.evaluate(x, &[], out);
    }

    fn hessian_times(&self, x: &[f64], direction: &[f64], out: &mut [f64]) {
        self.hessian_product.evaluate(x, direction, out);
    }

    fn form(&self) -> Form {
        self.form
    }

    fn gradient_tape(&self) -> Option<&Tape> {
        Some(&self.gradient).filter(|tape| tape.is_arithmetic())
    }

    fn uses(&self, coordinate: usize) -> bool {
        self.value.uses(coordinate)
    }

    fn is_undefined(&self, x: &[f64]) -> bool {
        self.gradient.is_undefined(x)
    }

    fn work(&self, dimension: usize) -> usize {
        3 * self.gradient.registers() + dimension
    }
}
