//! Does what `xz` does, which Windows and macOS do not come with.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;

use lzma_rust2::{CheckType, XzOptions, XzWriter};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, output] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("usage: xz INPUT OUTPUT".into());
    };
    let mut options = XzOptions::with_preset(6);
    // WebAssembly is not aligned, and repeats long stretches.
    let lzma = &mut options.lzma_options;
    (lzma.lc, lzma.pb, lzma.nice_len) = (3, 0, 273);
    // Every reader of the format verifies this one.
    options.set_check_sum_type(CheckType::Crc32);
    let mut writer = XzWriter::new(File::create(output)?, options)?;
    writer.write_all(&fs::read(input)?)?;
    writer.finish()?;
    Ok(())
}
