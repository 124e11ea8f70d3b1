use std::f64::consts::PI;

use proptest::prelude::*;

use super::syntax::Function;
use super::*;
use crate::math::eigen;
use crate::testing::seeded;

fn compile(text: &str) -> Formula {
    Formula::new(&parse(text).unwrap_or_else(|mistake| panic!("{text}: {mistake:?}")))
}

fn gradient(formula: &Formula, x: [f64; 2]) -> [f64; 2] {
    let mut out = [9.0; 2];
    formula.gradient(&x, &mut out);
    out
}

fn hessian(formula: &Formula, x: [f64; 2]) -> Vec<f64> {
    eigen::dense(2, |direction, out| formula.hessian_times(&x, direction, out)).as_slice().to_vec()
}

#[test]
fn every_spelling_has_its_plain_meaning() {
    let (x, y) = (3.0_f64, 5.0_f64);
    let cases = [
        ("-x^2", -9.0),
        ("exp(-x^2)", (-9.0_f64).exp()),
        ("3^-2", 1.0 / 9.0),
        ("2^3^2", 512.0),
        ("2x^2", 18.0),
        ("2sin(x)", 2.0 * x.sin()),
        ("(2)(3)+4", 10.0),
        ("x(x+1)", 12.0),
        ("2xy", 30.0),
        ("x^2y", 45.0),
        ("xsin(y)", x * y.sin()),
        ("1/2x", 1.5),
        ("x**2", 9.0),
        ("x²", 9.0),
        ("x⁻¹", 1.0 / 3.0),
        ("−x", -3.0),
        ("2×x", 6.0),
        ("2·x", 6.0),
        ("π", PI),
        ("2pi x", 6.0 * PI),
        ("X", 3.0),
        ("x1 + 10x2", 53.0),
        ("x_1 + x_{2}", 8.0),
        ("x₁x₂²", 75.0),
        ("1e-3x", 0.003),
        ("2e", 2.0 * std::f64::consts::E),
        ("2exp(0)", 2.0),
        ("f(x,y) = x - y", -2.0),
        ("f₁ = .5x", 1.5),
        ("|x - y| + 2|x|", 8.0),
        ("max(0,5*x)", 15.0),
        ("[x + {y}]/2", 4.0),
    ];
    for (text, expected) in cases {
        let value = compile(text).value(&[x, y]);
        assert!((value - expected).abs() <= 1e-15 * expected.abs(), "{text} gave {value}");
    }
}

#[test]
fn mistakes_point_at_the_place_and_say_what_was_expected() {
    let cases = [
        ("sin(x", 5, "expected \")\", but the formula ends here"),
        ("z+", 2, "expected a number, a variable or \"(\", but the formula ends here"),
        ("2 + foo(x)", 4, "unknown name \"foo\"; expected x, y"),
        ("xray", 0, "unknown name \"xray\""),
        ("0,5*x", 1, "decimal comma"),
        ("sin(0,5*x)", 5, "decimal comma"),
        ("max(0,5,1)", 7, "decimal comma"),
        ("1 000", 2, "expected an operator, but found a number"),
        ("y2", 1, "expected an operator"),
        ("1.2.3", 0, "expected a number"),
        ("x0", 0, "variables go from x1 to x10000"),
        ("x^2 = y", 4, "found \"=\""),
        ("sin(x) = y", 7, "found \"=\""),
        ("sin x", 4, "expected \"(\" after sin"),
        ("x)", 1, "expected an operator, but found \")\""),
        ("", 0, "the formula ends here"),
    ];
    for (text, at, cause) in cases {
        let mistake = parse(text).unwrap_err();
        assert!(mistake.at == at && mistake.cause.contains(cause), "{text}: {mistake:?}");
    }
}

#[test]
fn length_and_depth_are_limited_but_a_long_sum_is_not_deep() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert!(parse(&nested(200)).is_ok());
    for text in [nested(201), "-".repeat(500) + "x", "x^".repeat(500) + "x"] {
        assert!(parse(&text).unwrap_err().cause.contains("depth of 200"));
    }
    let long = "x+".repeat(4999) + "x ";
    assert_eq!(gradient(&compile(&long), [1.0, 1.0]), [5000.0, 0.0]);
    assert!(parse(&(long + " ")).unwrap_err().cause.contains("10000 characters"));
}

#[test]
fn derivatives_are_exact_at_awkward_points() {
    assert_eq!(gradient(&compile("x - (y - (-x))"), [2.0, 7.0]), [0.0, -1.0]);
    assert_eq!(gradient(&compile("abs(x)"), [0.0, 0.0]), [0.0, 0.0]);
    for x in [0.0, -3.0] {
        assert_eq!(gradient(&compile("x^2"), [x, 0.0]), [2.0 * x, 0.0]);
        assert_eq!(hessian(&compile("x^2"), [x, 0.0]), [2.0, 0.0, 0.0, 0.0]);
    }
    let rosenbrock = compile("(1-x)^2 + 100(y-x^2)^2");
    assert_eq!(hessian(&rosenbrock, [1.0, 1.0]), [802.0, -400.0, -400.0, 200.0]);
}

#[test]
fn a_point_outside_the_domain_has_no_gradient_and_is_told_from_overflow() {
    for (text, x) in
        [("log(x)", -1.0), ("sqrt(x)", -1.0), ("1/x", 0.0), ("x^0.5", -1.0), ("x + log(-1)", 1.0)]
    {
        let formula = compile(text);
        assert!(
            gradient(&formula, [x, 0.0])[0].is_nan() && formula.is_undefined(&[x, 0.0]),
            "{text}"
        );
    }
    assert!(!compile("exp(x) - exp(2x)").is_undefined(&[1000.0, 0.0]));
}

#[test]
fn quadratics_are_recognised() {
    assert!(compile("(x - 2y)^2/3 + x").is_quadratic());
    assert!(["x^2 y", "abs(x)", "1/x"].iter().all(|text| !compile(text).is_quadratic()));
}

#[test]
fn the_preview_shows_how_the_text_was_read() {
    let preview = |text| tex(&parse(text).unwrap());
    assert_eq!(preview("1/2x"), r"\frac{1}{2} x");
    assert_eq!(preview("-x^2"), "-x^{2}");
    assert_eq!(preview("(-x)^2"), "(-x)^{2}");
    assert_eq!(preview("(2)(3) - (x1 - y)"), r"2\cdot 3-(x_{1}-y)");
}

#[test]
fn every_function_agrees_with_finite_differences() {
    let calls = Function::NAMES.map(|(name, function)| match function.arity() {
        1 => format!("{name}(x y + 0.1)"),
        _ => format!("{name}(x y, y^2) + 2{name}(y^2, x^3)"),
    });
    let others = ["x^y", "x/y", "x^-3 y^2.5", "2^(x y)"].map(String::from);
    for text in calls.iter().chain(&others) {
        let (formula, x, h) = (compile(text), [0.4, 0.7], 1e-6);
        for axis in 0..2 {
            let shifted =
                |by: f64| std::array::from_fn(|j| x[j] + if j == axis { by } else { 0.0 });
            let close = |exact: f64, up: f64, down: f64| {
                (exact - (up - down) / (2.0 * h)).abs() < 1e-6 * (1.0 + exact.abs())
            };
            let (up, down) = (shifted(h), shifted(-h));
            assert!(
                close(gradient(&formula, x)[axis], formula.value(&up), formula.value(&down)),
                "{text}"
            );
            for j in 0..2 {
                let exact = hessian(&formula, x)[2 * axis + j];
                assert!(
                    close(exact, gradient(&formula, up)[j], gradient(&formula, down)[j]),
                    "{text}"
                );
            }
        }
    }
}

/// Random formulas, each with its value at (0.3, −0.8) worked out alongside.
fn formulas() -> impl Strategy<Value = (String, f64)> {
    let leaf = prop_oneof![
        Just(("x".to_owned(), 0.3)),
        Just(("y".to_owned(), -0.8)),
        (0..20_u8).prop_map(|n| (n.to_string(), f64::from(n))),
    ];
    leaf.prop_recursive(4, 24, 2, |inner| {
        (inner.clone(), inner, 0..6).prop_map(|((a, u), (b, v), operation)| match operation {
            0 => (format!("{a} + {b}"), u + v),
            1 => (format!("{a} - ({b})"), u - v),
            2 => (format!("({a})({b})"), u * v),
            3 => (format!("({a})/(1 + ({b})^2)"), u / (1.0 + v * v)),
            4 => (format!("-({a})²"), -(u * u)),
            _ => (format!("tanh({a})"), u.tanh()),
        })
    })
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn random_formulas_have_the_value_they_were_built_with((text, expected) in formulas()) {
        let value = compile(&text).value(&[0.3, -0.8]);
        prop_assert!((value - expected).abs() <= 1e-9 * (1.0 + expected.abs()), "{text}: {value}");
    }

    #[test]
    fn any_text_is_read_or_refused_at_a_place_inside_it(text in r"([-+*/^()|,=_{}. xyeπ²⁻₁0-9]|sin|max|f|\PC){0,16}") {
        match parse(&text) {
            Ok(expression) => {
                Formula::new(&expression).value(&vec![0.5; expression.dimension()]);
                let preview = tex(&expression);
                prop_assert_eq!(preview.matches('{').count(), preview.matches('}').count());
            }
            Err(mistake) => prop_assert!(mistake.at <= text.chars().count()),
        }
    }
}
