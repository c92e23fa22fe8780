mod diagnostic;
mod limits;
mod syntax;
mod text;
