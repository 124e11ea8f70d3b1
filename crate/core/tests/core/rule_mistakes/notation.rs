//! Rules in the notation of papers and of other languages get a message that shows how to write the line.

use frodo_core::{RunReport, Scenario, Status};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::*;

const STEP: &str = "x = mix(x) - alpha*y";
const DESCENT: &str = "x = mix(x) - alpha*grad(x)";

/// DIGing, with `line` as its line 6, the first of the round.
fn diging(line: &str) -> String {
    format!(
        "parameter alpha = 0.02\nstart:\n    g = grad(x)\n    y = g\nround:\n    {line}\n    h = grad(x)\n    y = mix(y) + h - g\n    g = h"
    )
}

fn scenario(text: &str) -> Value {
    preset(
        "crossed-valleys",
        json!({"network": {"kind": "ring"}, "methods": [rule(text)], "stop": {"rounds": 4000}}),
    )
}

fn report(text: &str) -> RunReport {
    first(&scenario(text))
}

/// The refusal of a text, or else its warnings.
fn message(text: &str) -> String {
    match Scenario::from_json(scenario(text).to_string()) {
        Ok(_) => report(text).warnings.join("\n"),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn assert_shows(text: &str, line: &str) {
    let found = message(text);
    assert!(found.ends_with(&format!("Write this line as: {line}")), "{text}\n{found}");
}

#[test]
fn a_line_in_another_notation_is_shown_as_a_rule_has_it() {
    for line in [
        r"x_{k+1} = W x_k - \alpha y_k",
        r"x^{k+1} = W x^k - \alpha y^k",
        r"$\mathbf{x}^{(t+1)} \gets \mathbf{W} \mathbf{x}^{(t)} - \alpha\, \mathbf{y}^{(t)}$,",
        r"x_i^{k+1} &= \sum_{j \in \mathcal{N}_i} w_{ij} x_j^k - \alpha y_i^k \\",
        r"x_{i,k+1} = \sum_{j=1}^n a_{ij} x_{j,k} - \alpha \cdot y_{i,k}",
        r"x_k = W x_{k-1} - \alpha y_{k-1}",
        "x_i = sum_j w_ij x_j - alpha y_i",
        "x = sum(W[i, j]*x[j] for j in range(n)) - alpha*y[i]",
        "x^(t+1) = W x^(t) - alpha y^(t)",
        "x^+ = Wx - αy",
        "xᵏ⁺¹ = W·xᵏ − α·yᵏ",
        "xₖ₊₁ ← Σⱼ wᵢⱼ xⱼ − α yₖ",
        "x = mix(x_k) - alpha*y_k",
        "x = mix(x^k) - alpha*y^k",
        "x = mix(x^(k-1)) - alpha*y^(k-1)",
        r"x_i^{k+1} = \sum_{j=1}^{N} [W]_{ij} x_j^k - \alpha y_i^k",
        "x = mix(x**(k)) - alpha*y",
        "x[k+1] = mix(x[k]) - alpha*y[k]",
        "x(k+1) = W*x(k) - alpha*y(k);",
        "x(:, k+1) = W*x(:, k) - alpha.*y(:, k);",
        "x = W @ x - alpha*y",
        "x = W x - alpha y",
        "x = np.dot(W, x) - alpha*y",
        "x = torch.matmul(W, x) - alpha*y",
        "x = W.dot(x) - alpha*y",
        "x <- W*x - alpha*y",
        "x = mix(X) - alpha*Y",
    ] {
        assert_shows(&diging(line), STEP);
    }
    for line in [
        r"x_{k+1} = W x_k - \alpha \nabla f(x_k)",
        r"x_i^{k+1} = \sum_j W_{ij} x_j^k - \alpha_k \nabla f_i\left(x_i^k\right)",
        "x = Wx - α∇f(x)",
        "x = mix(x) - alpha*grad_f(x)",
        "x = W @ x - alpha*f'(x)",
    ] {
        assert_shows(&diging(line), DESCENT);
    }
    for (line, meant) in [
        (r"x^{k+1} = W (x^k - \alpha y^k)", "x = mix(x - alpha*y)"),
        ("x = x - (I - W) @ x - alpha*y", "x = x - (x - mix(x)) - alpha*y"),
        ("x = (I + W)/2 @ x", "x = (x + mix(x)) / 2"),
        ("x_i += 0.5 sum_j w_ij (x_j - x_i)", "x += 0.5*(mix(x) - x)"),
        (r"x_{k+1} = W x_k - \frac{\alpha}{\sqrt{k}} y_k", "x = mix(x) - (alpha / sqrt(k))*y"),
        (r"x_{k+1} = W x_k - \alpha^k y_k", "x = mix(x) - alpha^k*y"),
        ("x = x - y / np.linalg.norm(y)", "x = x - y / norm(y)"),
    ] {
        assert_shows(&diging(line), meant);
    }
}

#[test]
fn an_earlier_value_is_never_shown_as_the_present_one() {
    let tracking =
        "round:\n x = mix(x) - 0.1*y\n y_{k+1} = W y_k + \\nabla f(x_{k+1}) - \\nabla f(x_k)";
    let heavy_ball = "round:\n x^{k+1} = x^k - 0.1 \\nabla f(x^k) + 0.5 (x^k - x^{k-1})";
    assert_shows(tracking, "y = mix(y) + grad(x) - grad(x_old)");
    assert_shows(heavy_ball, "x = x - 0.1*grad(x) + 0.5*(x - x_old)");
    assert!(message(heavy_ball).contains("keep the previous x in a variable x_old"));
    assert_shows("round:\n m_t = 0.9 m_{t-1} + grad(x)\n x = x - m_t", "m_k = 0.9*m_k + grad(x)");
}

#[test]
fn a_line_whose_meaning_is_in_doubt_gets_no_guess() {
    for line in [
        "x = x[1]",
        "x = x(1)",
        "x = sum_j x_j",
        "x = W*alpha*y",
        "x = W^2 x",
        "x = x_j - alpha*y",
        "x = sum_j w_ij x_i",
        "x_{k+1} = x_{k-2}",
        "x = x - alhpa*y",
        "x = g @ y",
    ] {
        let found = message(&diging(line));
        assert!(found.contains("line 6") && !found.contains("Write this line"), "{line}: {found}");
    }
}

#[test]
fn a_vector_to_the_power_of_the_round_still_runs_and_explains_its_failure() {
    let run = report(&diging("x = mix(x^k) - alpha*y^k"));
    assert_eq!(run.status, Status::Diverged);
    assert!(run.warnings[0].starts_with("In line 6 of its rule, x^k raises each coordinate"));
    assert!(run.explanation.unwrap().ends_with(STEP));
    assert_shows("round:\n t = t + 1\n x = mix(x^(t)) - 0.1*grad(x^t)", "x = mix(x) - 0.1*grad(x)");
}

#[test]
fn a_real_power_has_no_warning() {
    let decaying = "parameter t = 3\nstart: b = 0.9\nround:\n g = grad(x)\n x = mix(x) - b^k*g^t / (1 + g^2) - 0.5^(k + 1)*g";
    let files =
        crate::library::files("rules").into_iter().chain(crate::library::files("rules/twins"));
    for text in files.map(|(_, text)| text).chain([decaying.to_owned()]) {
        let warnings = first(&with(scenario(&text), json!({"stop": exactly(1)}))).warnings;
        assert!(!warnings.iter().any(|warning| warning.contains("of its rule")), "{warnings:?}");
    }
}

#[test]
fn a_rule_that_never_assigns_x_still_runs_and_is_told_which_line_to_change() {
    let renamed = |name: &str| {
        format!(
            "parameter alpha = 0.02\nstart:\n    {name} = x\n    g = grad({name})\n    y = g\nround:\n    {name} = mix({name}) - alpha*y\n    h = grad({name})\n    y = mix(y) + h - g\n    g = h"
        )
    };
    for name in ["X", "x_k", "theta"] {
        let run = report(&renamed(name));
        assert!(run.warnings[0].starts_with("In line 7 of its rule, x is never assigned"));
        assert_shows(&renamed(name), STEP);
        assert!(run.explanation.unwrap().ends_with(STEP));
    }
    assert_shows("round:\n X = W @ X - 0.1*grad(X)", "x = mix(x) - 0.1*grad(x)");
    let needs_both = "round:\n x_new = mix(x) - 0.1*y\n y = mix(y) + grad(x_new) - grad(x)";
    assert!(message(needs_both).ends_with("End the round with the line: x = x_new"));
    assert!(
        message("start: x = mix(x)\nround: g = grad(x)").contains("needs a line that assigns x")
    );
}

const PIECES: &str = r"x y X W I w_ij x_j _ ^ { } ( ) [ ] k k+1 t-1 , = * @ - 2 . \ \alpha \nabla \sum \frac \mathbf{ \bar f ᵏ ₖ α é sum dot for : # parameter";

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_line_that_is_shown_is_a_valid_line(
        pieces in prop::collection::vec((prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()), any::<bool>()), 1..7),
    ) {
        let spaced = |(piece, has_space): (&str, bool)| format!("{piece}{}", if has_space { " " } else { "" });
        let line = format!("x_{{k+1}} = {}", pieces.into_iter().map(spaced).collect::<String>());
        let refusal = |line: &str| Scenario::from_json(scenario(&diging(line)).to_string()).err();
        if let Some((_, shown)) = refusal(&line).unwrap().to_string().split_once("Write this line as: ") {
            let left = refusal(shown).map(|error| error.to_string());
            // A name may still have to be declared.
            prop_assert!(left.as_ref().is_none_or(|left| left.contains("unknown name")), "{line}: {shown}: {left:?}");
        }
    }
}
