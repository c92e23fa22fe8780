//! `optimize --diff` prints the very bytes that `git apply` and `patch -p0` need.

use std::path::Path;

use crate::command::{binary, folder_with, run_in};

const PROGRAM: &str = "x := 1;\nx := 2\n";
const HUNK: &str = "@@ -1,2 +1 @@\n-x := 1;\n x := 2\n";

fn diff(folder: &Path, file: impl AsRef<Path>) -> Vec<u8> {
    let output =
        binary().current_dir(folder).args(["optimize", "--diff"]).arg(file.as_ref()).output();
    let output = output.unwrap();
    assert!(output.status.success());
    output.stdout
}

fn patch_for(name: &str) -> String {
    format!("--- {name}\n+++ {name}\n{HUNK}")
}

#[track_caller]
fn assert_named(folder: &Path, file: impl AsRef<Path>, name: &str) {
    assert_eq!(String::from_utf8(diff(folder, file)).unwrap(), patch_for(name));
}

#[test]
fn a_file_is_named_by_the_way_down_from_the_current_folder() {
    let folder = folder_with(
        &["a.while", "dir/a.while", "sheet 1.while", "größe.while"].map(|name| (name, PROGRAM)),
    );
    let folder = folder.path();
    assert_named(folder, "a.while", "a.while");
    assert_named(folder, "dir/../a.while", "a.while");
    assert_named(folder, "dir/a.while", "./dir/a.while");
    assert_named(folder, "./dir//a.while", "./dir/a.while");
    assert_named(folder, folder.join("dir/a.while"), "./dir/a.while");
    assert_named(&folder.join("dir"), "../dir/a.while", "a.while");
    assert_named(folder, "sheet 1.while", "sheet 1.while\t");
    assert_named(folder, "größe.while", "größe.while");
}

#[test]
#[cfg(unix)]
fn an_awkward_name_is_quoted_and_a_link_stands_for_its_file() {
    let names = [
        (r#"dir/"a".while"#, r#""./dir/\"a\".while""#),
        (r"a\b.while", r#""a\\b.while""#),
        ("a\n\u{1b}é.while", r#""a\012\033\303\251.while""#),
        (" a.while", r#"" a.while""#),
    ];
    let folder = folder_with(&names.map(|(file, _)| (file, PROGRAM)));
    for (file, name) in names {
        assert_named(folder.path(), file, name);
    }
    std::os::unix::fs::symlink(names[0].0, folder.path().join("link.while")).unwrap();
    assert_named(folder.path(), "link.while", names[0].1);
}

#[test]
fn a_file_outside_the_current_folder_gets_a_note_on_where_to_apply_its_patch() {
    let folder = folder_with(&[("here/a.while", PROGRAM), ("there/a.while", PROGRAM)]);
    let here = folder.path().join("here");
    let output = run_in(&here, "optimize ../there/a.while --diff");
    assert_eq!(output.stdout, patch_for("./there/a.while"));
    let note = format!("apply this patch in {}\n", folder.path().canonicalize().unwrap().display());
    assert!(output.stderr.ends_with(&note), "{}", output.stderr);
    assert!(!run_in(&here, "optimize a.while --diff").stderr.contains("note:"));
}

#[test]
fn the_lines_have_the_bytes_of_the_file_and_end_at_line_feeds_only() {
    let cases: [(&[u8], &[u8]); 7] = [
        // The byte-order mark is part of line 1, whichever line that is.
        (
            b"\xef\xbb\xbfx := 1;\nx := 2\n",
            b"@@ -1,2 +1 @@\n-\xef\xbb\xbfx := 1;\n-x := 2\n+\xef\xbb\xbfx := 2\n",
        ),
        (
            b"\xef\xbb\xbfread y;\nx := 1;\nx := 2\n",
            b"@@ -1,3 +1,2 @@\n \xef\xbb\xbfread y;\n-x := 1;\n x := 2\n",
        ),
        (b"x := 1;\nx := 2 // \xe9\x81\n", b"@@ -1,2 +1 @@\n-x := 1;\n x := 2 // \xe9\x81\n"),
        (b"x := 1;\r\nx := 2\r\n", b"@@ -1,2 +1 @@\n-x := 1;\r\n x := 2\r\n"),
        (
            b"x := 1;\rx := 2\r",
            b"@@ -1 +1 @@\n-x := 1;\rx := 2\r\n\\ No newline at end of file\n\
              +x := 2\r\n\\ No newline at end of file\n",
        ),
        (
            b"read y;\rx := 1;\r\nx := 2\n",
            b"@@ -1,2 +1 @@\n-read y;\rx := 1;\r\n-x := 2\n+read y;\rx := 2\n",
        ),
        (b"x := 1;\nx := 2", b"@@ -1,2 +1 @@\n-x := 1;\n x := 2\n\\ No newline at end of file\n"),
    ];
    for (file, hunk) in cases {
        // The name is in UTF-8, whatever the file is in.
        let folder = folder_with(&[("ß", file)]);
        let expected = ["--- ß\n+++ ß\n".as_bytes(), hunk].concat();
        assert_eq!(
            diff(folder.path(), "ß").escape_ascii().to_string(),
            expected.escape_ascii().to_string()
        );
    }
}

#[test]
fn no_change_is_no_output() {
    let folder = folder_with(&[("a.while", "\u{feff}x := 2\r")]);
    assert_eq!(diff(folder.path(), "a.while"), b"");
}

#[test]
fn a_difference_in_utf16_is_for_reading_only() {
    let bytes =
        Vec::from_iter(format!("\u{feff}{PROGRAM}").encode_utf16().flat_map(u16::to_le_bytes));
    let output = run_in(&folder_with(&[("a.while", bytes)]), "optimize a.while --diff");
    assert_eq!((output.status, output.stdout), (0, patch_for("a.while")));
    assert!(output.stderr.contains("for reading only"), "{}", output.stderr);
}
