//! Certificates for the condition number and the graphs that the view's sliders say.

use frodo_core::internals::stability::Certifier;
use frodo_core::{Certificate, Scenario};

/// κ and σ.
pub type Class = [f64; 2];

/// L stays the scenario's own, so that a step means what it does in the race.
fn certifier(scenario: &Scenario, condition: f64) -> Certifier {
    let mut certifier = Certifier::new(scenario);
    certifier.curvatures[0] = certifier.curvatures[1] / condition;
    certifier
}

/// Of the scenario's first method, as are the two below.
pub fn certificate(
    scenario: &Scenario,
    [condition, sigma]: Class,
    seeks_step: bool,
) -> Certificate {
    let mut certifier = certifier(scenario, condition);
    // The view rounds the scenario's own κ and σ up to four digits, which must not change the defaults.
    let is_rounded = |stated: f64, own: f64| (stated - own).abs() <= 1e-3 * own + 1e-9;
    let is_own_class = is_rounded(condition, certifier.plan.smoothness / certifier.plan.convexity)
        && certifier.sigma(&scenario.methods[0]).is_ok_and(|own| is_rounded(sigma, own));
    certifier.adapts_defaults = !is_own_class;
    certifier.certificate(0, Some(sigma), seeks_step)
}

/// NaN where there is no certificate. With `seeks_step`, each σ gets its own best step.
pub fn rough_rates(
    scenario: &Scenario,
    condition: f64,
    sigmas: &[f64],
    seeks_step: bool,
) -> Vec<f64> {
    let certifier = certifier(scenario, condition);
    let rate = |&sigma: &f64| match seeks_step {
        true => certifier.certificate(0, Some(sigma), true).rate,
        false => certifier.rough_rate(0, sigma),
    };
    sigmas.iter().map(|sigma| rate(sigma).unwrap_or(f64::NAN)).collect()
}

/// The slower of plain averaging and of gradient descent on one machine.
pub fn lower_bound([condition, sigma]: Class) -> f64 {
    sigma.max((condition - 1.0) / (condition + 1.0))
}

/// The scenario's own κ and σ, and what a certificate for those leaves uncovered.
pub fn conditioning(scenario: &Scenario) -> (Class, Vec<String>) {
    let (certifier, method) = (Certifier::new(scenario), &scenario.methods[0]);
    let ([least, greatest], mut notes) = (certifier.curvatures, certifier.notes(false));
    let sigma = certifier.sigma(method).unwrap_or_else(|reason| {
        notes.push(reason);
        certifier.plan.facts(&method.entry).mixing.contraction(true)
    });
    ([greatest / least, sigma], notes)
}
