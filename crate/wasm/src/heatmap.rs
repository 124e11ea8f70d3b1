//! Colours a sampled objective into an RGBA buffer.

use frodo_page::Field;
use js_sys::{Float32Array, Uint8ClampedArray};
use wasm_bindgen::prelude::*;

use crate::{Js, Thrown, object, to_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Patch = { window: [number, number, number, number]; columns: number; rows: number };
export type Heatmap = {
  columns: number;
  rows: number;
  /** Transparent where the objective is undefined. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
  /** Each cell's place on the colour scale, from 0 to 1, or NaN. */
  levels: Float32Array;
  /** x₁, y₁, x₂, y₂ for each segment, in fractions of the patch from its top left corner. */
  contours: Float32Array;
  /** The values at evenly spaced places on the colour scale. */
  legend: number[];
  hasGaps: boolean;
};
"#;

/// A preset's picture for the gallery.
#[wasm_bindgen(unchecked_return_type = "Heatmap")]
pub fn thumbnail(preset: &str, columns: usize, rows: usize, palette: &[u8]) -> Js {
    paint(
        &Field::of_preset(preset, columns, rows).ok_or_else(|| Thrown::new("no such preset"))?,
        palette,
    )
}

/// `palette` holds red, green and blue for evenly spaced stops, from the lowest value up.
pub fn paint(field: &Field, palette: &[u8]) -> Js {
    let (stops, _) = palette.as_chunks();
    if stops.len() < 2 {
        return Err(Thrown::new("a palette needs two colours"));
    }
    let level = |&value: &f64| (if value.is_nan() { value } else { field.level(value) }) as f32;
    let levels: Vec<f32> = field.values.iter().map(level).collect();
    let pixel = |&level: &f32| if level.is_nan() { [0; 4] } else { blend(stops, level.into()) };
    let pixels: Vec<[u8; 4]> = levels.iter().map(pixel).collect();
    Ok(object(&[
        ("columns", field.columns.into()),
        ("rows", field.rows.into()),
        ("pixels", Uint8ClampedArray::from(pixels.as_flattened()).into()),
        ("levels", Float32Array::from(levels.as_slice()).into()),
        ("contours", Float32Array::from(field.contours().as_slice()).into()),
        ("legend", to_js(&[0.0, 1.0, 2.0, 3.0].map(|third| field.value_at_level(third / 3.0)))?),
        ("hasGaps", field.values.iter().any(|value| value.is_nan()).into()),
    ]))
}

fn blend(stops: &[[u8; 3]], level: f64) -> [u8; 4] {
    let position = level * (stops.len() - 1) as f64;
    let below = (position as usize).min(stops.len() - 2);
    let channel = |index: usize| {
        let (low, high) = (f64::from(stops[below][index]), f64::from(stops[below + 1][index]));
        (low + (high - low) * (position - below as f64) + 0.5) as u8
    };
    [channel(0), channel(1), channel(2), 255]
}
