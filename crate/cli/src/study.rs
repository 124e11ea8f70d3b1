//! `frodo study` and `frodo merge`.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::Args;
use frodo_core::files;
use frodo_core::study::{Journal, LARGE_PAPERS, PAPERS, SavedResults, Study, Tally};
use serde_json::json;

use crate::data::Data;
use crate::input::{self, CodePage, Images, TableOptions, blame};
use crate::output::{self, Progress};
use crate::threads::Threads;
use crate::{Failure, Result, table};

#[derive(Args)]
pub struct Arguments {
    /// A study's JSON file, or the name of a built-in study; - reads standard input
    study: PathBuf,
    /// Take the samples from a CSV or TSV file, whose header names what each column sets
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// Use this many samples
    #[arg(long)]
    samples: Option<usize>,
    /// Draw the samples from this seed
    #[arg(long)]
    seed: Option<u64>,
    /// Give each method this many runs to tune its parameters in, before each run that counts
    #[arg(long, value_name = "RUNS")]
    tune: Option<usize>,
    /// Compare runs by lasting, rounds, settled, error, objective, accuracy, sent or gradients
    #[arg(long)]
    score: Option<String>,
    /// Run only part I of N, from 1, and print it as JSON for `frodo merge`
    #[arg(long, value_name = "I/N", value_parser = shard, conflicts_with = "csv")]
    shard: Option<(usize, usize)>,
    /// Save each trial in this file as it ends, and leave out those that it has already
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    images: Images,
    #[command(flatten)]
    table_options: TableOptions,
}

#[derive(Args)]
#[group(multiple = false)]
pub struct Format {
    /// Print every run and all statistics as JSON, in place of a table
    #[arg(long)]
    json: bool,
    /// Print a row for each run as CSV
    #[arg(long)]
    csv: bool,
}

fn shard(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(part, parts)| Some((part.parse().ok()?, parts.parse().ok()?)));
    numbers
        .filter(|(part, parts)| (1..=*parts).contains(part))
        .ok_or("expected I/N with I from 1 to N, such as 2/8")
}

pub fn built_in() -> String {
    let [small, large]: [String; 2] = [PAPERS, LARGE_PAPERS].map(|papers| {
        papers.iter().map(|paper| format!("\n  {:22}{}", paper.name, paper.question)).collect()
    });
    format!("Built-in studies:{small}\n\nAt their paper's size, which takes many minutes:{large}")
}

fn load(arguments: &Arguments) -> Result<Study> {
    let path = &arguments.study;
    let mut json =
        match PAPERS.iter().chain(LARGE_PAPERS).find(|paper| path.as_os_str() == paper.name) {
            Some(paper) => json!(paper.study()),
            None if path.as_os_str() != "-" && !path.exists() => {
                return Err(blame(path)(format!(
                    "no file or built-in study has this name\n{}",
                    built_in()
                )));
            }
            None => {
                let text = arguments.table_options.text(path)?;
                files::parse_json(text.as_bytes()).map_err(blame(path))?
            }
        };
    arguments.data.apply(path, &arguments.table_options, json.get_mut("scenario"))?;
    let mut study = Study::from_json(json.to_string().as_bytes()).map_err(blame(path))?;
    if let Some(file) = &arguments.table {
        study = study.with_table(&arguments.table_options.read(file)?).map_err(blame(file))?;
    }
    for (name, value) in [
        ("samples", json!(arguments.samples)),
        ("scenario.seed", json!(arguments.seed)),
        ("tune", json!(arguments.tune)),
        ("score", json!(arguments.score)),
    ] {
        if !value.is_null() {
            study = study.with(name, value).map_err(blame(path))?;
        }
    }
    Ok(study)
}

pub fn run(arguments: &Arguments) -> Result {
    let study = load(arguments)?;
    if study.needs_images() {
        arguments.images.load()?;
    }
    let (part, parts) = arguments.shard.unwrap_or((1, 1));
    // Whole stretches, since neighbouring trials go through the conditions, whose costs differ.
    let edge = |part: usize| (study.trials() as u128 * part as u128 / parts as u128) as usize;
    let saved = arguments.resume.as_deref();
    let blame_saved = blame(saved.unwrap_or(&arguments.study));
    let journal = Journal::open(study.clone(), saved).map_err(&blame_saved)?;
    let own: Vec<_> =
        (edge(part - 1)..edge(part)).filter(|trial| !journal.tally().has(trial + 1)).collect();
    let progress = Progress::new("trials", own.len());
    let journal = Mutex::new(journal);
    let one = |trial: usize| {
        let ended = study.run(trial).map_err(blame(&arguments.study))?;
        progress.add(1);
        journal.lock().unwrap_or_else(PoisonError::into_inner).record(ended).map_err(&blame_saved)
    };
    // Each thread takes the next trial, and helps with the others' agents once none is left. All are
    // tried, so that the first mistake is the same one on any number of threads.
    let waiting = Mutex::new(own.into_iter());
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
    let mistakes = rayon::broadcast(|_| {
        let failed = |trial| Some((trial, one(trial).err()?));
        std::iter::from_fn(next).filter_map(failed).min_by_key(|(trial, _)| *trial)
    });
    drop(progress);
    let mut journal = journal.into_inner().unwrap_or_else(PoisonError::into_inner);
    if let (Err(error), Some(path)) = (journal.flush(), saved) {
        input::note(path, &[format!("{error}. The next --resume will run those trials again.")]);
    }
    if let Some((_, mistake)) = mistakes.into_iter().flatten().min_by_key(|(trial, _)| *trial) {
        return Err(mistake);
    }
    let tally = journal.tally();
    if arguments.shard.is_some() { output::json(tally) } else { print(tally, &arguments.format) }
}

pub fn merge(files: &[PathBuf], code_page: &CodePage, format: &Format) -> Result {
    let mut saved = SavedResults::default();
    for file in files {
        input::note(file, &saved.add(&code_page.text(file)?).map_err(blame(file))?);
    }
    let tally = saved.into_tally().map_err(blame(&files[0]))?;
    match tally.first_missing() {
        Some(trial) => Err(Failure::BadInput(format!(
            "trial {trial} is in none of the files: a shard is missing"
        ))),
        None => print(&tally, format),
    }
}

fn print(tally: &Tally, format: &Format) -> Result {
    if format.csv {
        return output::text(&tally.csv());
    }
    if format.json {
        output::json(&tally.report())
    } else {
        output::print(|out| table::study(out, &tally.summary(None)))
    }
}
