//! Times and memory, as the tables give them.

use std::process::Child;
use std::time::Duration;

/// In milliseconds.
pub fn median(times: impl IntoIterator<Item = Duration>) -> f64 {
    let mut times = Vec::from_iter(times);
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}

/// `VmHWM` for the peak and `VmRSS` for the present. Only Linux tells.
pub fn megabytes(process: &Child, field: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id()));
    let kilobytes = status.ok().and_then(|status| {
        status.split(field).nth(1)?.split_whitespace().nth(1)?.parse::<f64>().ok()
    });
    kilobytes.map_or(f64::NAN, |kilobytes| kilobytes * 1024.0 / 1e6)
}
