mod checks;
mod models;
mod random_rules;
mod reasons;

/// The lines of a file in `examples/analyses` that define its analysis.
fn model(name: &str) -> String {
    let text = std::fs::read_to_string(format!("examples/analyses/{name}.while")).unwrap();
    let lines = text.lines().skip_while(|line| !line.starts_with("//@"));
    lines.take_while(|line| !line.is_empty()).map(|line| format!("\n{line}")).collect()
}
