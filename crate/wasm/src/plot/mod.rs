//! Charts, drawn with plotters.

mod axis;
mod clip;
mod painter;

use js_sys::Float64Array;
use plotters::style::RGBAColor;
use plotters_canvas::CanvasBackend;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::{Js, to_js};
use axis::{Axis, AxisRequest};
use painter::{Painter, SUBPIXELS};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Rgba = [number, number, number, number];
export type AxisRequest = { log?: boolean; whole?: boolean; range?: [number, number] };
export type Series = {
  x: Float64Array;
  y: Float64Array;
  colour: Rgba;
  style: "line" | "thin" | "dashed" | "dots" | "bars" | "points" | "rings" | "crosses" | "area";
  /** Whether the axes make room for it. */
  fits: boolean;
};
/** Words in place of an axis's numbers, each at a value. Headings start at the left edge. */
export type Lettering = Partial<Record<"across" | "up" | "headings", [number, string][]>> & { margin?: number };
export type Figure = { x: AxisRequest; y: AxisRequest; series: Series[]; lettering: Lettering; ink: Rgba; grid: Rgba; font: string; ratio: number };
/** On a log axis, `low` and `high` are exponents of ten. */
export type Axis = { log: boolean; low: number; high: number };
/** Where the axes lie on the canvas, in CSS pixels. */
export type Placement = { x: Axis; y: Axis; left: number; top: number; width: number; height: number };
"#;

#[derive(Deserialize)]
struct Figure {
    x: AxisRequest,
    y: AxisRequest,
    series: Vec<Series>,
    lettering: Lettering,
    ink: Rgba,
    grid: Rgba,
    font: String,
    /// Device pixels for each CSS pixel. The canvas is sized in the former, or it would blur.
    ratio: f64,
}

#[derive(Deserialize)]
struct Lettering {
    across: Option<Vec<(f64, String)>>,
    up: Option<Vec<(f64, String)>>,
    headings: Option<Vec<(f64, String)>>,
    margin: Option<f64>,
}

#[derive(Clone, Copy, Deserialize)]
struct Rgba(u8, u8, u8, f64);

impl From<Rgba> for RGBAColor {
    fn from(Rgba(red, green, blue, alpha): Rgba) -> Self {
        Self(red, green, blue, alpha)
    }
}

#[derive(Deserialize)]
struct Series {
    #[serde(deserialize_with = "copy_array")]
    x: Vec<f64>,
    #[serde(deserialize_with = "copy_array")]
    y: Vec<f64>,
    colour: Rgba,
    style: Style,
    fits: bool,
}

fn copy_array<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    serde_wasm_bindgen::preserve::deserialize(deserializer)
        .map(|array: Float64Array| array.to_vec())
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Style {
    Line,
    Thin,
    Dashed,
    Dots,
    Bars,
    Points,
    Rings,
    Crosses,
    /// The inside of an outline.
    Area,
}

#[derive(Serialize)]
struct Placement {
    x: Axis,
    y: Axis,
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

/// Draws a figure on a clear canvas.
#[wasm_bindgen(js_name = drawFigure, unchecked_return_type = "Placement")]
pub fn draw_figure(
    canvas: HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "Figure")] figure: JsValue,
) -> Js {
    let figure: Figure = serde_wasm_bindgen::from_value(figure)?;
    let (width, height) =
        (f64::from(canvas.width()) / figure.ratio, f64::from(canvas.height()) / figure.ratio);
    let unusable = || JsError::new("the canvas cannot be drawn on");
    let context = canvas.get_context("2d").ok().flatten().ok_or_else(unusable)?;
    let context: CanvasRenderingContext2d = context.unchecked_into();
    let backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(unusable)?;
    let fitted = || figure.series.iter().filter(|series| series.fits);
    let left = figure.lettering.margin.unwrap_or(44.0);
    let placement = Placement {
        x: Axis::fit(figure.x, fitted().flat_map(|series| series.x.iter().copied())),
        y: Axis::fit(figure.y, fitted().flat_map(|series| series.y.iter().copied())),
        left,
        top: 7.0,
        width: (width - left - 18.0).max(1.0),
        height: (height - 28.0).max(1.0),
    };
    context.scale(1.0 / SUBPIXELS, 1.0 / SUBPIXELS).map_err(|_| unusable())?;
    Painter { backend, figure: &figure, placement: &placement }.paint()?;
    to_js(&placement)
}
