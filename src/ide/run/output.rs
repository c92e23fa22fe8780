//! The first and the last lines that a run prints. An endless loop may print millions.

use std::collections::VecDeque;

use serde::Serialize;

use crate::limits;
use crate::text::shorten;

/// The characters of a line.
const LONGEST: usize = 2_000;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Output {
    output: Vec<String>,
    omitted: usize,
    last_output: VecDeque<String>,
}

impl Output {
    pub fn len(&self) -> usize {
        self.output.len() + self.omitted + self.last_output.len()
    }

    pub fn extend(&mut self, printed: Option<String>) {
        let Some(line) = printed.map(|line| shorten(&line, LONGEST).into_owned()) else { return };
        if self.output.len() < limits::RUN_SHOWN {
            return self.output.push(line);
        }
        self.last_output.push_back(line);
        if self.last_output.len() > limits::RUN_SHOWN / 10 {
            self.last_output.pop_front();
            self.omitted += 1;
        }
    }
}
