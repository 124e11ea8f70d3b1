//! A program that uses every documented item of `frodo_core` in the release 25d9053. It must compile
//! and pass unchanged. The types that it writes out are part of what it checks.

use std::fmt::Debug;
use std::path::Path;

use frodo_core::files::graph::{self, Format, GraphFile, Options};
use frodo_core::files::{self, DataTable, Dialect, Mark, Table};
use frodo_core::study::{
    Finding, Gap, Group, Journal, KolmogorovSmirnov, LARGE_PAPERS, PAPERS, Paper, Score, Spread,
    Study, Summary, Tally, Trial,
};
use frodo_core::trace::Curves;
use frodo_core::tuning::{self, Contenders, Effort, TUNING_RUNS, Tuned};
use frodo_core::{
    Certificate, CertificateRequest, Certificates, Counts, Error, ErrorKind, Objective, Report,
    RunReport, Scenario, Simulation, Status, link,
};
use serde::Serialize;
use serde_json::{Value, json};

/// Each round halves the distance of 1 from the optimum, which is within 0.002 from round 9 on.
const HALVING: &str = r#"{
    "version": 1,
    "problem": {"kind": "formulas", "agents": ["0.5x^2", "0.5x^2"]},
    "start": {"kind": "points", "points": [[1]]},
    "methods": [{"kind": "dgd", "alpha": 0.5}]
}"#;

fn halving() -> Scenario {
    Scenario::from_json(HALVING).unwrap()
}

#[test]
fn the_types_keep_their_traits() {
    fn record<T: Clone + Debug + Serialize + Send + Sync>() {}
    fn comparable<T: PartialEq + Clone + Debug + Serialize>() {}
    fn plain<T: Copy + Eq + Debug + Serialize>() {}
    fn request<T: Copy + Default>() {}
    fn shared<T: Send + Sync>() {}
    fn error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
    record::<(Scenario, Study, Certificates, Certificate, Spread, Gap, KolmogorovSmirnov)>();
    comparable::<(Report, RunReport)>();
    plain::<(Status, Counts, Effort, Score, ErrorKind, Format, Mark)>();
    request::<(CertificateRequest, Dialect, Options, Counts, Effort, Score)>();
    shared::<(Simulation, Tuned, Contenders, Tally, Trial, Journal, Table, Curves)>();
    error::<Error>();
}

#[test]
fn a_run_and_its_report() {
    let scenario = halving();
    assert_eq!((scenario.method_count(), scenario.round_limit()), (1_usize, 20_000_usize));
    let report: Report = frodo_core::run(&scenario);
    let Report { optimum, searched, names, notes, runs, .. } = report.clone();
    let _: (Option<Vec<String>>, Vec<String>) = (names, notes);
    assert_eq!((optimum, searched), (Some(vec![0.0]), false));

    let run: &RunReport = &runs[0];
    assert_eq!((run.kind.as_str(), run.name(), &run.title), ("dgd", "dgd", &None::<String>));
    assert_eq!((run.status, run.rounds, run.settled), (Status::Converged, 10_usize, Some(9_usize)));
    assert_eq!([&run.verdict, &run.headline()], ["converged in 10 rounds"; 2]);
    let left = 0.5_f64.powi(10);
    assert_eq!((run.error, run.objective), (Some(left), left * left));
    assert_eq!((&run.agents, &run.states), (&vec![1_usize, 2], &vec![vec![left]; 2]));
    assert_eq!([run.accuracy, run.test_error], [None::<f64>; 2]);
    let _: (&Option<String>, &Vec<String>) = (&run.explanation, &run.warnings);
    assert_eq!(run.parameters["alpha"], json!(0.5));
    let totals: [u64; 5] = [run.sent, run.bits, run.gradients, run.hessians, run.solves];
    assert_eq!(totals, [20, 20 * 64, 20, 0, 0]);
    let Counts { rounds, sent, bits, gradients, hessians, solves, .. } = run.to_settle.unwrap();
    assert_eq!((rounds, [sent, bits, gradients, hessians, solves]), (9, [18, 18 * 64, 18, 0, 0]));

    let mut latest: usize = 0;
    assert_eq!(frodo_core::run_with_progress(&scenario, |round| latest = round), report);
    assert!(latest >= 10);
    assert_eq!(frodo_core::format_number(0.25), "0.25");
    let statuses = [
        Status::Stationary,
        Status::Biased,
        Status::Diverged,
        Status::RoundLimit,
        Status::Unsupported,
    ];
    let names = json!(["stationary", "biased", "diverged", "round-limit", "unsupported"]);
    assert_eq!(json!(statuses), names);
}

#[test]
fn a_simulation_and_curves() {
    let mut simulation = Simulation::new(&halving());
    simulation.step(3);
    let run = simulation.snapshot().runs.remove(0);
    assert_eq!((run.status, run.error), (Status::Running, Some(0.125)));
    simulation.reset();
    assert_eq!(simulation.snapshot().runs[0].rounds, 0);

    let curves = Curves::of(&halving(), |_: usize| {}).unwrap();
    assert!(curves.csv().starts_with("method,round,error,"));
    let Curves { columns, methods, .. } = curves;
    let (_, rows): &(String, Vec<Vec<f64>>) = &methods[0];
    assert_eq!((columns[1].as_str(), &rows[2][..2]), ("error", &[2.0, 0.25][..]));
}

/// (x − centre)²
struct Bowl(f64);

impl Objective for Bowl {
    fn value(&self, x: &[f64]) -> f64 {
        (x[0] - self.0).powi(2)
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out[0] = 2.0 * (x[0] - self.0);
    }

    fn hessian_times(&self, _x: &[f64], direction: &[f64], out: &mut [f64]) {
        out[0] = 2.0 * direction[0];
    }

    fn is_convex(&self) -> bool {
        true
    }
}

#[test]
fn objectives_in_rust() {
    let objectives: Vec<Box<dyn Objective>> = vec![Box::new(Bowl(1.0)), Box::new(Bowl(3.0))];
    let scenario = Scenario::from_objectives(1, objectives, r#"{"version": 1}"#).unwrap();
    assert_eq!(frodo_core::run(&scenario).optimum, Some(vec![2.0]));
}

#[test]
fn errors() {
    let error: Error = Scenario::from_json(HALVING.replace("0.5}", "-1}")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert!(error.place().starts_with("method 1") && error.to_string().starts_with(error.place()));
    assert_eq!(link::decode("#v99=AA").unwrap_err().kind(), ErrorKind::UnsupportedVersion);
    assert_eq!(link::decode("#nodata1=AA").unwrap_err().kind(), ErrorKind::MissingData);
    let others = [ErrorKind::TooLarge, ErrorKind::MemoryLimit, ErrorKind::NeedsFullEngine];
    assert_eq!(json!(others), json!(["too-large", "memory-limit", "needs-full-engine"]));

    let mnist = r#"{"version": 1, "problem": {"kind": "preset", "name": "mnist"}}"#;
    assert!(Scenario::from_json(mnist).unwrap().needs_images());
    let names: [&str; 4] = files::MNIST_FILES;
    assert!(frodo_core::load_mnist(names.map(|name| name.as_bytes().to_vec())).is_err());
}

#[test]
fn links() {
    let fragment: String = link::encode(&halving()).unwrap();
    let found: Option<Result<Scenario, Error>> = link::find(&format!("https://a.org/#{fragment}"));
    for scenario in [link::decode(&fragment).unwrap(), found.unwrap().unwrap()] {
        assert_eq!(frodo_core::run(&scenario).runs[0].rounds, 10);
    }
}

#[test]
fn tuning_and_ranking() {
    let scenario = halving();
    let tuned: Tuned = tuning::tune(&scenario, 0, Effort::Rounds, 60, &mut || {}).unwrap();
    assert!(tuned.found().starts_with("alpha ") && tuned.settled() < Some(9_usize));
    assert!(json!(tuned)["after"]["counts"]["rounds"].is_number());
    let better = tuning::with_tuned(&scenario, &[tuned]).unwrap();
    assert!(frodo_core::run(&better).runs[0].rounds < 10);
    let advice: Option<Tuned> = tuning::advice(&scenario, 0, false);
    assert!(advice.is_some(), "a step of 1 arrives in one round");
    let _: usize = TUNING_RUNS;

    let contenders = Contenders::of(&scenario);
    contenders.check().unwrap();
    let _: &Vec<(&'static str, String)> = &contenders.left_out;
    let mut report = frodo_core::run(&contenders.scenario);
    contenders.rank(&mut report, Effort::Bits);
    tuning::sort_by_merit(&mut report, Effort::Rounds);
    assert!(report.runs.is_sorted_by_key(|run| run.settled.unwrap_or(usize::MAX)));
    for effort in [Effort::Sent, Effort::Gradients, Effort::Hessians, Effort::Solves] {
        assert!(Effort::ALL.iter().any(|(name, own)| *own == effort && json!(effort) == *name));
    }
}

#[test]
fn certificates() {
    let mut request = CertificateRequest::default();
    (request.condition, request.sigma, request.best_step) = (Some(3.0), Some(0.0), false);
    let scenario = Scenario::from_json(HALVING.replace("dgd", "no-memory")).unwrap();
    let Certificates { convexity, smoothness, runs, notes, .. } =
        frodo_core::certify(&scenario, request).unwrap();
    assert_eq!((convexity, smoothness), (1.0, 3.0));
    let Certificate {
        kind, title, rate, least_rate, sigma, parameters, explanation, proof, ..
    } = runs[0].clone();
    let _: (Vec<String>, Option<String>, String, Value) = (notes, title, explanation, proof);
    assert_eq!((kind.as_str(), sigma, &parameters["alpha"]), ("no-memory", Some(0.0), &json!(0.5)));
    // Gradient descent's worst case is the larger of |1 − αm| and |1 − αL|.
    assert!([rate, least_rate].iter().all(|rate| (rate.unwrap() - 0.5).abs() < 1e-3));
}

fn study() -> Study {
    let mut scenario: Value = serde_json::from_str(HALVING).unwrap();
    scenario["methods"] = json!([{"kind": "dgd", "alpha": 0.5}, {"kind": "dgd", "alpha": 0.75}]);
    let study =
        json!({"version": 1, "title": "Two steps", "scenario": scenario, "labels": ["a", "b"]});
    Study::from_json(study.to_string().as_bytes()).unwrap().with("samples", json!(2)).unwrap()
}

#[test]
fn studies() {
    let study = study();
    assert_eq!((study.trials(), study.needs_images()), (2, false));
    let [mut tally, mut other] = [0, 1].map(|_| Tally::new(study.clone()));
    let trial: Trial = study.run(0).unwrap();
    assert_eq!(json!(trial.clone())["runs"][0]["rounds"], 10);
    tally.add(trial).unwrap();
    assert_eq!((tally.has(1), tally.first_missing()), (true, Some(2)));
    other.add(tally.study().run(1).unwrap()).unwrap();
    tally.merge(Tally::from_json(json!(other).to_string().as_bytes()).unwrap()).unwrap();
    assert_eq!(tally.scenario_of(2).unwrap().method_count(), 2);
    assert_eq!(
        (tally.csv().lines().count(), &tally.report()["groups"][1]["method"]),
        (5, &json!("b"))
    );

    let summary: Summary = tally.summary(Some("settled"));
    assert_eq!((summary.title.as_str(), summary.score), ("Two steps", Score::Settled));
    assert_eq!((summary.done, &summary.methods), ([2, 2], &vec!["a".to_owned(), "b".to_owned()]));
    let [slow, fast]: [&Group; 2] = [summary.leader_of(1).unwrap(), &summary.groups[1]];
    assert_eq!((slow.condition.len(), slow.method.as_str(), slow.counts), (0, "a", [2, 0, 0]));
    let spread: Spread = fast.spread.unwrap();
    // 4⁻⁵ is the first power within the tolerance.
    assert_eq!((spread.mean, spread.median(), spread.deviation), (5.0, 5.0, 0.0));
    assert_eq!(spread.quartiles, [5.0; 5]);
    let KolmogorovSmirnov { two_sided, first_smaller, first_larger, .. } =
        slow.against(fast).unwrap();
    let Gap { statistic, p, .. } = two_sided;
    assert!(statistic == 1.0 && (p - 1.0 / 3.0).abs() < 1e-12 && first_larger.p < first_smaller.p);
    let scores = [
        Score::Rounds,
        Score::Error,
        Score::Objective,
        Score::Accuracy,
        Score::Sent,
        Score::Gradients,
    ];
    assert!(scores.iter().all(|score| Score::ALL.iter().any(|(_, own)| own == score)));

    let table = Table::read("alpha\n0.5\n0.25\n0.125\n", Dialect::default()).unwrap();
    assert_eq!(study.with_table(&table).unwrap().trials(), 3);
}

#[test]
fn a_journal() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released-journal.jsonl");
    _ = std::fs::remove_file(&path);
    let mut journal = Journal::open(study(), Some(&path)).unwrap();
    journal.add(study().run(0).unwrap()).unwrap();
    journal.add_json(&json!(study().run(1).unwrap()).to_string()).unwrap();
    drop(journal);
    assert_eq!(Journal::open(study(), Some(&path)).unwrap().tally().first_missing(), None);
}

#[test]
fn built_in_studies() {
    let named = |name| PAPERS.iter().chain(LARGE_PAPERS).find(|paper| paper.name == name).copied();
    let paper: &'static Paper =
        named("frodo-starts").and(named("ecado-grid")).and(named("frodo-circle")).unwrap();
    let _: [&'static str; 2] = [paper.question, paper.protocol];
    let study = paper.study().with("samples", json!(1)).unwrap();
    assert_eq!(Paper::of(&study).map(|own| own.name), Some("frodo-circle"));
    let mut tally = Tally::new(study.clone());
    (0..study.trials()).for_each(|trial| tally.add(study.run(trial).unwrap()).unwrap());
    let Finding { claim, printed, ours, agrees, reason, .. } =
        tally.summary(None).findings.remove(0);
    let _: ([String; 3], Option<bool>, Option<&'static str>) =
        ([claim, printed, ours], agrees, reason);
}

#[test]
fn tables() {
    let text = "dose;response\n1;2,5\n2;4,5\n3;6,5\n";
    let mut dialect = Dialect::default();
    let semicolon = files::SEPARATORS.iter().find(|(name, _)| *name == "semicolon").unwrap().1;
    (dialect.header, dialect.delimiter, dialect.sheet) =
        (Some(true), Some(semicolon), None::<usize>);
    dialect.decimal = Mark::ALL.into_iter().map(|(_, mark)| mark).find(|mark| match mark {
        Mark::Point => false,
        Mark::Comma => true,
    });
    let legacy = |_: &[u8]| String::new();
    let bytes = text.as_bytes();
    assert_eq!(files::read_text(&files::unpacked(bytes).unwrap(), legacy).unwrap(), text);
    assert_eq!(files::unicode(bytes).unwrap(), Ok::<_, usize>(text.into()));
    assert!(bytes.len() < files::FILE_BYTES);
    for table in [
        Table::read(text, dialect),
        files::read_table(bytes, dialect, legacy),
        files::stream_table(bytes, dialect, legacy),
    ] {
        let table: Table = table.unwrap();
        let fit = br#"{"kind": "data", "loss": "least-squares", "label": "response", "ridge": 0, "agents": 3}"#;
        let mut problem: Value = files::parse_json(fit).unwrap();
        let DataTable { text, notes, .. } = files::data_table(&table, &problem, &[]).unwrap();
        let _: [Vec<String>; 2] = [notes, table.notes.clone()];
        let _: Vec<String> = files::add_table(&mut problem, table, &["dose".to_owned()]).unwrap();
        assert_eq!(problem["table"], text);
        let scenario = json!({"version": 1, "problem": problem, "stop": {"rounds": 0}});
        let optimum = frodo_core::run(&Scenario::from_json(scenario.to_string()).unwrap()).optimum;
        assert!(optimum.unwrap().iter().zip([0.5, 2.0]).all(|(a, b)| (a - b).abs() < 1e-9));
    }
    assert_eq!(files::schema()["properties"]["version"]["const"], 1);
}

#[test]
fn graphs() {
    let mut options = Options::default();
    (options.format, options.header) = (Some(Format::Edges), Some(false));
    (options.directed, options.ignores_weights, options.agents) = (Some(false), true, Some(3));
    let GraphFile { network, agents, notes, could_be_data, .. } =
        graph::read("1 2 5\n2 3 5\n", options).unwrap();
    let _: (Vec<String>, bool) = (notes, could_be_data);
    assert_eq!((agents, &network["edges"]), (3, &json!([[1, 2], [2, 3]])));

    let mut json = json!({"version": 1, "problem": {"kind": "preset", "name": "crossed-valleys"}});
    let _: Vec<String> =
        graph::add_to(&mut json, "a,b\nb,c\nc,d\nd,a\n", Options::default()).unwrap();
    let scenario = Scenario::from_json(json.to_string()).unwrap();
    for format in [Format::Edges, Format::Matrix, Format::GraphMl, Format::Json] {
        assert!(Format::ALL.iter().any(|(_, own)| *own == format));
        let written: String = graph::write(&scenario, format).unwrap();
        assert_eq!(graph::read(&written, Options::default()).unwrap().agents, 4);
    }
}
