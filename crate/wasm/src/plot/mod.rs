//! Charts, drawn with plotters.

mod axis;
mod clip;

use js_sys::Float64Array;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::{Js, to_js};
use axis::{Axis, AxisRequest};
use clip::Point;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Rgba = [number, number, number, number];
export type AxisRequest = { log?: boolean; whole?: boolean; range?: [number, number] };
export type Series = {
  x: Float64Array;
  y: Float64Array;
  colour: Rgba;
  style: "line" | "thin" | "dashed" | "dots" | "bars";
  /** Whether the axes make room for it. */
  fits: boolean;
};
export type Figure = { x: AxisRequest; y: AxisRequest; series: Series[]; ink: Rgba; grid: Rgba; font: string; ratio: number };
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
    ink: Rgba,
    grid: Rgba,
    font: String,
    /// Device pixels for each CSS pixel. The canvas is sized in the former, or it would blur.
    ratio: f64,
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

const FONT_SIZE: f64 = 11.5;

/// Draws a figure on a clear canvas.
#[wasm_bindgen(js_name = drawFigure, unchecked_return_type = "Placement")]
pub fn draw_figure(
    canvas: HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "Figure")] figure: JsValue,
) -> Js {
    let figure: Figure = serde_wasm_bindgen::from_value(figure)?;
    let (width, height) =
        (f64::from(canvas.width()) / figure.ratio, f64::from(canvas.height()) / figure.ratio);
    let backend = CanvasBackend::with_canvas_object(canvas)
        .ok_or_else(|| JsError::new("the canvas cannot be drawn on"))?;
    let fitted = || figure.series.iter().filter(|series| series.fits);
    let placement = Placement {
        x: Axis::fit(figure.x, fitted().flat_map(|series| series.x.iter().copied())),
        y: Axis::fit(figure.y, fitted().flat_map(|series| series.y.iter().copied())),
        left: 44.0,
        top: 7.0,
        width: (width - 62.0).max(1.0),
        height: (height - 28.0).max(1.0),
    };
    let painter =
        Painter { area: backend.into_drawing_area(), figure: &figure, placement: &placement };
    painter
        .grid()
        .and_then(|()| figure.series.iter().try_for_each(|series| painter.series(series)))?;
    to_js(&placement)
}

struct Painter<'a, Backend: DrawingBackend> {
    area: DrawingArea<Backend, Shift>,
    figure: &'a Figure,
    placement: &'a Placement,
}

type Drawn<Backend> = Result<(), DrawingAreaErrorKind<<Backend as DrawingBackend>::ErrorType>>;

impl<Backend: DrawingBackend> Painter<'_, Backend> {
    /// From shares of the axes to device pixels.
    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        let Placement { left, top, width, height, .. } = self.placement;
        (self.scaled(left + x * width), self.scaled(top + (1.0 - y) * height))
    }

    fn scaled(&self, css_pixels: f64) -> i32 {
        (css_pixels * self.figure.ratio).round() as i32
    }

    fn grid(&self) -> Drawn<Backend> {
        let Figure { ink, grid, font, ratio, .. } = self.figure;
        let Placement { x, y, width, height, .. } = self.placement;
        let (ink, grid) = (RGBAColor::from(*ink), RGBAColor::from(*grid).filled());
        let text = (font.as_str(), FONT_SIZE * ratio).into_font().color(&ink);
        let hair = self.scaled(1.0);
        for (share, label) in x.ticks(width / 62.0) {
            let (bottom, top) = (self.pixel((share, 0.0)), self.pixel((share, 1.0)));
            self.area.draw(&Rectangle::new([top, (bottom.0 + hair, bottom.1)], grid))?;
            let below = (bottom.0, bottom.1 + self.scaled(12.0));
            self.area.draw_text(&label, &text.pos(Pos::new(HPos::Center, VPos::Center)), below)?;
        }
        for (share, label) in y.ticks(height / 26.0) {
            let (left, right) = (self.pixel((0.0, share)), self.pixel((1.0, share)));
            self.area.draw(&Rectangle::new([left, (right.0, right.1 + hair)], grid))?;
            let beside = (left.0 - self.scaled(6.0), left.1);
            self.area.draw_text(&label, &text.pos(Pos::new(HPos::Right, VPos::Center)), beside)?;
        }
        Ok(())
    }

    fn series(&self, series: &Series) -> Drawn<Backend> {
        let Placement { x, y, width, .. } = self.placement;
        let colour = RGBAColor::from(series.colour);
        let points: Vec<Point> =
            series.x.iter().zip(&series.y).map(|(&a, &b)| (x.share(a), y.share(b))).collect();
        let points = clip::thinned(&points, width / 2.0);
        let is_inside =
            |point: &&Point| (0.0..=1.0).contains(&point.0) && (0.0..=1.0).contains(&point.1);
        match series.style {
            Style::Dots => {
                let inside: Vec<&Point> = points.iter().filter(is_inside).collect();
                let radius = self.scaled(if inside.len() < 10 { 4.0 } else { 1.7 });
                inside.into_iter().try_for_each(|&point| {
                    self.area.draw(&Circle::new(self.pixel(point), radius, colour.filled()))
                })
            }
            Style::Bars => {
                let half = (0.36 / (x.high - x.low)).max(0.5 / width);
                let floor = y.share(0.0).clamp(0.0, 1.0);
                points.iter().filter(is_inside).try_for_each(|&(at, height)| {
                    let corners = [
                        self.pixel((at - half, height.max(floor))),
                        self.pixel((at + half, height.min(floor))),
                    ];
                    self.area.draw(&Rectangle::new(corners, colour.filled()))
                })
            }
            style => clip::stretches(&points).into_iter().try_for_each(|stretch| {
                let pixels: Vec<_> = stretch.into_iter().map(|point| self.pixel(point)).collect();
                let stroke =
                    colour.stroke_width(
                        self.scaled(if style == Style::Line { 1.8 } else { 1.0 }) as u32
                    );
                match style {
                    Style::Dashed => self.area.draw(&DashedPathElement::new(
                        pixels,
                        self.scaled(4.0),
                        self.scaled(4.0),
                        stroke,
                    )),
                    _ => self.area.draw(&PathElement::new(pixels, stroke)),
                }
            }),
        }
    }
}
