//! The limit on the size of a report.

use crate::analyses::{Instance, Value};
use crate::{limits, stop};

/// A report is refused rather than cut short. The message names the limit.
#[derive(Debug, PartialEq, Eq)]
pub struct TooLarge(pub String);

pub type Report<T = String> = Result<T, TooLarge>;

/// An analysis is not shown with other call strings than were asked for.
pub fn within_limit(instance: Instance) -> Report<Instance> {
    instance.points().refusal().map_or(Ok(instance), |refusal| Err(TooLarge(refusal)))
}

/// Adds up a report's size as it is made, so that too large a one is given up early.
#[derive(Default)]
pub struct Meter(usize);

impl Meter {
    pub fn add(&mut self, bytes: usize) -> Report<()> {
        stop::check();
        self.0 = self.0.saturating_add(bytes);
        if self.0 > limits::OUTPUT_BYTES {
            return Err(TooLarge(format!(
                "the output would be past its limit of {} MiB",
                limits::OUTPUT_BYTES >> 20
            )));
        }
        Ok(())
    }

    pub fn pass(&mut self, text: String) -> Report {
        self.add(text.len()).map(|()| text)
    }

    pub fn show(&mut self, instance: Instance, value: &Value) -> Report {
        // What is cut here is past the limit anyway.
        let shown = instance.show_within(value, limits::OUTPUT_BYTES);
        self.add(if shown.contains('…') { usize::MAX } else { shown.len() }).map(|()| shown)
    }
}
