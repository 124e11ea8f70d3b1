//! Links: the page's whole state in the fragment of an address.
//!
//! `v1=` is followed by JSON, compressed with zlib and written in URL-safe Base64. zlib's checksum
//! exposes a link that was cut short or altered. `scenario=` is followed by URL-encoded JSON.
//! `nodata1=` is packed like `v1=`, but lacks the user's table or power grid.

mod classroom;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;
use serde::Serialize;
use ts_rs::TS;

use crate::analysis::controller::{self, ControllerSpec};
use crate::engine::{Effort, Plan};
use crate::error::{Error, ErrorKind, IS_FULL, Result, needs_full};
use crate::limits;
use crate::parameter::Settings;
use crate::reader::{Node, named_enum};
use crate::scenario::{Scenario, text};
use crate::stability;
use crate::study::Study;
use classroom::Classroom;

const LESSONS: usize = 8;
const WITHOUT_DATA: &str = "nodata1";

named_enum! {
    #[derive(Default)]
    pub enum View {
        #[default]
        Explore = "explore",
        Controller = "controller",
        Stability = "stability",
        Studies = "studies",
        Train = "train",
        Lessons = "lessons",
    }
}

named_enum! {
    /// What the chart shows.
    #[derive(Default)]
    pub enum Measure {
        #[default]
        Error = "error",
        Gap = "gap",
        Disagreement = "disagreement",
    }
}

/// What a link holds.
#[derive(Clone, Debug, Serialize, TS)]
#[ts(optional_fields)]
pub struct LinkState {
    view: View,
    /// Where the view's timeline stands. Without it, the view plays from the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    round: Option<usize>,
    scenario: Scenario,
    /// For each method, the parameters that were left at their defaults. The scenario has their
    /// values, so this only tells the page which ones should follow later edits.
    automatic: Vec<Vec<String>>,
    /// The methods whose parameters were tuned for this scenario, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    tuned: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    controller: Option<ControllerSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stability: Option<Settings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    study: Option<Study>,
    /// How many seeds a neural network is trained with.
    #[serde(skip_serializing_if = "Option::is_none")]
    seeds: Option<usize>,
    measure: Measure,
    /// What the chart's horizontal axis counts.
    effort: Effort,
    /// The coordinates that the picture shows, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    axes: Option<[usize; 2]>,
    /// The method whose messages the graph shows, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    watched: Option<usize>,
    /// The part of the plane in view: left, bottom, right, top.
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<[f64; 4]>,
    /// The agent whose own objective is shown, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    selected: Option<usize>,
    /// From 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    lesson: Option<usize>,
    /// Whether Explore explains the round, and whether its picture is in three dimensions.
    #[serde(skip_serializing_if = "Option::is_none")]
    explaining: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    relief: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    classroom: Option<Classroom>,
}

impl LinkState {
    /// Checks the page's state.
    pub fn from_json(json: &[u8]) -> Result<Self> {
        Self::read(&text::parse(json)?)
    }

    /// A scenario with its defaults written out, which plays from the start.
    pub fn of(scenario: &Scenario) -> Result<Self> {
        Self::read(&serde_json::json!({"scenario": Plan::new(scenario).scenario}))
    }

    /// The scenario alone.
    pub fn scenario(self) -> Scenario {
        self.scenario
    }

    fn read(value: &serde_json::Value) -> Result<Self> {
        Node::new(value, "link").object(|fields| {
            let scenario = Scenario::read(&Node::new(fields.required("scenario")?.value(), ""))?;
            let view = fields.optional("view", |node| node.choice(View::ALL))?.unwrap_or_default();
            let last_round =
                if view == View::Controller { controller::STEPS } else { 2 * limits::ROUNDS };
            let names = |node: Node| node.list("parameter", |name| Ok(name.text()?.to_owned()));
            Ok(Self {
                view,
                round: fields.optional("round", |node| node.count(0..=last_round))?,
                automatic: fields
                    .optional("automatic", |node| node.list("method", names))?
                    .unwrap_or_default(),
                tuned: fields.optional("tuned", |node| {
                    node.list("method", |one| one.count(1..=scenario.methods.len()))
                })?,
                controller: fields.optional("controller", |node| ControllerSpec::read(&node))?,
                stability: fields.optional("stability", |node| stability::read(&node))?,
                study: fields.optional("study", |node| {
                    if IS_FULL { Study::read(&node) } else { Err(needs_full()) }
                })?,
                seeds: fields.optional("seeds", |node| node.count(1..=10))?,
                measure: fields
                    .optional("measure", |node| node.choice(Measure::ALL))?
                    .unwrap_or_default(),
                effort: fields
                    .optional("effort", |node| node.choice(Effort::ALL))?
                    .unwrap_or_default(),
                axes: fields.optional("axes", |node| {
                    let axes = node.list("axis", |axis| axis.count(1..=limits::DIMENSION))?;
                    axes.try_into().map_err(|_| node.expected("two coordinates"))
                })?,
                watched: fields
                    .optional("watched", |node| node.count(1..=scenario.methods.len()))?,
                window: fields.optional("window", |node| read_window(&node))?,
                selected: fields
                    .optional("selected", |node| node.count(1..=scenario.problem.size().agents))?,
                lesson: fields.optional("lesson", |node| node.count(1..=LESSONS))?,
                explaining: fields.optional("explaining", |node| node.boolean())?,
                relief: fields.optional("relief", |node| node.boolean())?,
                classroom: fields.optional("classroom", |node| node.object(Classroom::read))?,
                scenario,
            })
        })
    }

    /// The fragment, without its `#`.
    pub fn encode(&self) -> Result<String> {
        pack("v1", &serde_json::json!(self).to_string())
    }

    /// Opens a fragment of either form, with the same checks as for typed values.
    pub fn decode(fragment: &str) -> Result<Self> {
        let (format, payload) =
            fragment.trim_start_matches('#').split_once('=').ok_or_else(damaged)?;
        match format {
            "scenario" => {
                let json: Vec<u8> =
                    percent_decode_str(payload).take(limits::LINK_BYTES + 1).collect();
                if json.len() > limits::LINK_BYTES {
                    return Err(too_large());
                }
                Self::read(&serde_json::json!({ "scenario": text::parse(&json)? }))
            }
            "v1" => Self::from_json(&unpack(payload)?),
            WITHOUT_DATA => Err(Error::new(
                "link",
                "it was made without its data; open it in the playground, which asks for the file",
            )
            .of_kind(ErrorKind::MissingData)),
            _ if format.strip_prefix('v').is_some_and(|version| version.parse::<u32>().is_ok()) => {
                Err(Error::new("link", "it was made by a later release of the playground")
                    .of_kind(ErrorKind::UnsupportedVersion))
            }
            _ => Err(damaged()),
        }
    }
}

fn pack(format: &str, json: &str) -> Result<String> {
    if json.len() > limits::LINK_BYTES {
        return Err(too_large());
    }
    Ok(format!("{format}={}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 6))))
}

fn unpack(payload: &str) -> Result<Vec<u8>> {
    let packed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged())?;
    decompress_to_vec_zlib_with_limit(&packed, limits::LINK_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() }
    })
}

/// The fragment for a state from which the user's data has been taken out.
pub fn encode_without_data(json: &str) -> Result<String> {
    pack(WITHOUT_DATA, json)
}

/// That state's JSON again. It cannot be checked until it has data.
pub fn decode_without_data(fragment: &str) -> Result<String> {
    let parts = fragment.trim_start_matches('#').split_once('=');
    let (_, payload) = parts.filter(|(format, _)| *format == WITHOUT_DATA).ok_or_else(damaged)?;
    Ok(text::parse(&unpack(payload)?)?.to_string())
}

fn read_window(node: &Node) -> Result<[f64; 4]> {
    match node.list("number", |node| node.number_in(-1e100..=1e100))?[..] {
        [left, bottom, right, top] if left < right && bottom < top => {
            Ok([left, bottom, right, top])
        }
        _ => Err(node.expected("[left, bottom, right, top]")),
    }
}

fn damaged() -> Error {
    Error::new("link", "it is damaged; part of it may have been lost in copying")
}

fn too_large() -> Error {
    Error::new(
        "link",
        format!("a link can unpack to {} MB at most", limits::LINK_BYTES / 1_000_000),
    )
    .of_kind(ErrorKind::TooLarge)
}
