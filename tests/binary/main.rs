//! Tests of the real binary: as a command, and as a language server.

mod capabilities;
mod client;
mod command;
mod commands;
mod diff;
mod docs;
mod editing;
mod exercise;
mod files;
mod folders;
mod lectures;
mod lifecycle;
mod limits;
mod originals;
mod own_analyses;
mod released;
mod requests;
mod settings;
mod studying;
mod terminal;
mod written_in_editor;
