//! Times the rounds of some scenarios for the benchmarks. They take short turns in one process, so
//! that whatever else slows the machine slows them alike.
//!
//! It reads `{"scenarios": […], "rounds": N}`, and prints each one's nanoseconds a round in each turn.
//! It can also be given the number of `turns`, and a list of `threads` with a number for each scenario.

use std::time::Instant;

use frodo_core::{Scenario, Simulation};
use serde_json::{Value, json};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input: Value = serde_json::from_reader(std::io::stdin())?;
    let rounds = input["rounds"].as_u64().ok_or("no rounds")? as usize;
    let mut contestants = Vec::new();
    for (index, scenario) in input["scenarios"].as_array().ok_or("no scenarios")?.iter().enumerate()
    {
        let threads = input["threads"][index].as_u64().unwrap_or(1) as usize;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        let scenario = Scenario::from_json(scenario.to_string())?;
        contestants.push((pool.install(|| Simulation::new(&scenario)), pool, Vec::new()));
    }
    for _ in 0..input["turns"].as_u64().unwrap_or(101) {
        for (simulation, pool, times) in &mut contestants {
            pool.install(|| {
                let began = Instant::now();
                simulation.step(rounds);
                times.push(1e9 * began.elapsed().as_secs_f64() / rounds as f64);
            });
        }
    }
    let outcome = |(simulation, _, times): &(Simulation, _, _)| json!({"times": times, "run": simulation.snapshot().runs[0]});
    println!("{}", contestants.iter().map(outcome).collect::<Value>());
    Ok(())
}
