//! A search for a method's parameters, in a given number of runs.
//!
//! It tries the parameters as they are, then their defaults, then a scan of the step's size, and
//! spends the rest on ever smaller random moves from the best so far.

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

use crate::engine::{Fate, Plan, Run, Settling};
use crate::math::random::{Purpose, Stream};
use crate::parameter::{Control, Domain, Setting, Settings, Slider};
use crate::problem::Objective;
use crate::scenario::{Cost, MethodSpec, Scenario};
use crate::words;

/// What tuning found.
#[derive(Serialize, TS)]
pub struct Tuned {
    pub(super) method: MethodSpec,
    /// The parameters that were searched.
    searched: Vec<&'static str>,
    before: Merit,
    after: Merit,
}

#[derive(Clone, Copy, Serialize, TS)]
pub struct Merit {
    /// The round from which the run stays within the tolerance.
    settled: Option<usize>,
    /// Ranks the runs that do not: the error at the end, or the objective if no optimum is known.
    miss: f64,
}

impl Merit {
    const WORST: Self = Self { settled: None, miss: f64::INFINITY };

    fn beats(self, other: Self) -> bool {
        let rank = |merit: Self| (merit.settled.unwrap_or(usize::MAX), merit.miss);
        rank(self) < rank(other)
    }
}

/// Tunes a scenario's method, counted from 0, and calls `progress` after each run.
pub fn tune(
    scenario: &Scenario,
    method: usize,
    budget: usize,
    progress: &mut dyn FnMut(),
) -> Option<Tuned> {
    (method < scenario.methods.len())
        .then(|| search(&Plan::new(scenario), method, budget, &[], progress))
}

pub(super) fn search(
    plan: &Plan,
    method: usize,
    budget: usize,
    pinned: &[&str],
    progress: &mut dyn FnMut(),
) -> Tuned {
    let given = &plan.scenario.methods[method];
    let controls: Vec<Control> = (given.entry.parameters.iter().map(|parameter| parameter.control))
        .filter(|control| control.is_tuned(&given.settings) && !pinned.contains(&control.name))
        .collect();
    let spec = |settings: Settings| MethodSpec { entry: given.entry, settings };
    let defaults =
        spec(given.settings.without(&controls)).resolved(&plan.facts(given.entry)).settings;
    let mut best = (given.settings.clone(), judge(plan, method, given.clone(), Merit::WORST));
    let (before, scan) = (best.1, budget / 4);
    let (mut stream, mut heading) = (Stream::new(0, Purpose::Tuning, &[]), Vec::new());
    progress();
    for attempt in (1..budget).filter(|_| !controls.is_empty()) {
        let from_scan = attempt <= scan + 1;
        let moves: Vec<f64> = if from_scan {
            // The defaults, and then from a tenth of their steps to 300 times.
            let decades =
                if attempt == 1 { 0.0 } else { 3.5 * (attempt - 1) as f64 / scan as f64 - 1.0 };
            let is_step = |control: &Control| {
                control.name == controls[0].name || matches!(control.domain, Domain::Gain { .. })
            };
            controls.iter().map(|control| if is_step(control) { decades } else { 0.0 }).collect()
        } else if heading.is_empty() {
            let reach = 0.45 * libm::pow(0.1, (attempt - scan) as f64 / (budget - scan) as f64);
            controls.iter().map(|_| reach * stream.normal()).collect()
        } else {
            heading.clone()
        };
        let mut settings = if from_scan { defaults.clone() } else { best.0.clone() };
        for (control, &decades) in
            controls.iter().zip(&moves).filter(|(_, decades)| **decades != 0.0)
        {
            settings.set(control.name, moved(control, &settings, decades));
        }
        let merit = judge(plan, method, spec(settings.clone()), best.1);
        // A move that pays is made again, and a new one that does not is made backwards.
        heading = match merit.beats(best.1) {
            _ if from_scan => Vec::new(),
            true => moves,
            false if heading.is_empty() => moves.iter().map(|decades| -decades).collect(),
            false => Vec::new(),
        };
        if merit.beats(best.1) {
            best = (settings, merit);
        }
        progress();
    }
    let searched = controls.iter().map(|control| control.name).collect();
    Tuned { method: spec(best.0), searched, before, after: best.1 }
}

/// A value moved by so many decades: of itself, or of its odds if its slider is linear.
fn moved(control: &Control, settings: &Settings, decades: f64) -> Setting {
    let factor = libm::pow(10.0, decades);
    let shifted = |value: f64, Slider { low, high, logarithmic }: Slider| {
        if logarithmic {
            return words::rounded(if value > 0.0 { value } else { low } * factor, 3);
        }
        let share = ((value - low) / (high - low)).clamp(0.02, 0.995);
        let odds = factor * share / (1.0 - share);
        words::rounded(low + (high - low) * odds / (1.0 + odds), 3)
    };
    match control.domain {
        Domain::Number { min, max, slider } => {
            Setting::Number(shifted(settings.number(control.name), slider).clamp(min, max))
        }
        Domain::Gain { slider } => {
            Setting::Number(shifted(settings.gain(control.name).first(), slider).min(1e100))
        }
        Domain::Count { min, slider, .. } => {
            let value = shifted(settings.count(control.name) as f64, slider).min(slider.high);
            Setting::Count((value.round() as usize).max(min))
        }
        Domain::Choice { .. } => settings.get(control.name).clone(),
    }
}

/// A run is given up as soon as it cannot settle before the one to beat.
fn judge(plan: &Plan, method: usize, spec: MethodSpec, to_beat: Merit) -> Merit {
    let mut scenario = plan.scenario.clone();
    scenario.methods[method] = spec.clone();
    if (spec.entry.check)(&spec.settings).is_err() || Cost::of(&scenario).check().is_err() {
        return Merit::WORST;
    }
    let mut run = Run::new(Arc::new(plan.with_method(method, spec)), method);
    let (deadline, mut settling) = (to_beat.settled.unwrap_or(usize::MAX), Settling::default());
    let settled = loop {
        match settling.observe(&mut run) {
            Some(Fate::Settled(counts)) => break Some(counts.rounds),
            None if run.round - run.judge.streak < deadline => run.step(),
            _ => break None,
        }
    };
    let miss = run.judge.error.unwrap_or_else(|| run.epoch().problem.value(&run.mean()));
    let has_failed = run.judge.has_diverged || miss.is_nan();
    if has_failed { Merit::WORST } else { Merit { settled, miss } }
}
