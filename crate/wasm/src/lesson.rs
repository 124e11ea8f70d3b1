//! Lessons, and students' answers.

use frodo_page::{Answers, Lesson};
use wasm_bindgen::prelude::*;

use crate::{Js, to_js};

fn read(json: &str) -> Js<Lesson> {
    Ok(Lesson::from_json(json.as_bytes())?)
}

#[wasm_bindgen(js_name = checkLesson, unchecked_return_type = "core.Lesson")]
pub fn check_lesson(json: &str) -> Js {
    to_js(&read(json)?)
}

#[wasm_bindgen(js_name = predictedScenario, unchecked_return_type = "core.Scenario")]
pub fn predicted_scenario(lesson: &str) -> Js {
    to_js(&read(lesson)?.predicted()?)
}

#[wasm_bindgen(js_name = attemptedScenario, unchecked_return_type = "core.Scenario")]
pub fn attempted_scenario(lesson: &str, values: &str) -> Js {
    to_js(&read(lesson)?.attempted(values)?)
}

#[wasm_bindgen(js_name = lessonOutcome)]
pub fn lesson_outcome(lesson: &str) -> Js<Option<usize>> {
    Ok(read(lesson)?.outcome()?)
}

#[wasm_bindgen(js_name = lessonShortfall)]
pub fn lesson_shortfall(lesson: &str, values: &str) -> Js<Option<String>> {
    Ok(read(lesson)?.shortfall(values)?)
}

#[wasm_bindgen(js_name = encodeAnswers)]
pub fn encode_answers(json: &str) -> Js<String> {
    Ok(Answers::encode(json)?)
}

#[wasm_bindgen(js_name = decodeAnswers, unchecked_return_type = "core.Answers")]
pub fn decode_answers(fragment: &str) -> Js {
    to_js(&Answers::decode(fragment)?)
}
