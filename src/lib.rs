mod analyses;
mod cfg;
mod dataflow;
mod diagnostic;
mod limits;
mod snapshot;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
