//! Files as people save them.

use std::fs;

use crate::command::{folder_with, run, run_in, run_with};

const TEXT: &str = "größe := 1;\nif a > 0 then\n\tprint a × 2\n";
const OPTIMIZED: &str = "if a > 0 then\n\tprint a × 2\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const ENCODINGS: [fn(&str) -> Vec<u8>; 6] = [
    |text| text.into(),
    |text| format!("\u{feff}{text}").into(),
    |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
    |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
    |text| utf16(text, u16::to_le_bytes),
    // For these characters, Windows-1252 is the code point.
    |text| text.chars().map(|c| c as u8).collect(),
];

#[test]
fn every_encoding_and_line_end_gives_the_same_result_and_is_written_back() {
    let clean = run("check - --format json", TEXT).stdout;
    assert!(clean.contains("`größe`"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a b.txt");
    for encode in ENCODINGS {
        for ending in ["\n", "\r\n", "\r"] {
            let saved = |text: &str| encode(&text.replace('\n', ending));
            assert_eq!(run("check - --format json", saved(TEXT)).stdout, clean);
            fs::write(&path, saved(TEXT)).unwrap();
            assert_eq!(run_with(&["optimize", path.to_str().unwrap(), "--write"], "").status, 0);
            assert_eq!(fs::read(&path).unwrap(), saved(OPTIMIZED));
        }
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn writing_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link.while"));
    fs::write(&file, "x:=1").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o754)).unwrap();
    symlink(&file, &link).unwrap();
    assert_eq!(run_with(&["fmt", folder.path().to_str().unwrap(), "--write"], "").status, 0);
    assert_eq!(fs::read_to_string(&file).unwrap(), "x := 1\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o754);
    assert!(link.is_symlink());
}

#[test]
#[cfg(unix)]
fn writing_keeps_the_owner_the_group_and_extended_attributes() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = folder_with(&[("a.while", "x:=1")]);
    let file = folder.path().join("a.while");
    // Only the administrator can give a file away, and not every file system has attributes.
    _ = chown(&file, Some(1234), Some(5678));
    _ = xattr::set(&file, "user.course", b"compilers");
    let kept = || {
        let about = fs::metadata(&file).unwrap();
        (about.uid(), about.gid(), xattr::get(&file, "user.course").ok())
    };
    let before = kept();
    assert_eq!(run_in(&folder, "fmt a.while --write").status, 0);
    assert_eq!(fs::read_to_string(&file).unwrap(), "x := 1\n");
    assert_eq!(kept(), before);
}

#[test]
fn a_file_that_is_read_only_or_has_hard_links_is_refused_and_the_rest_are_written() {
    let folder =
        folder_with(&["linked.while", "locked.while", "plain.while"].map(|name| (name, "x:=1")));
    let path = |name| folder.path().join(name);
    fs::hard_link(path("linked.while"), path("other name")).unwrap();
    let mut permissions = fs::metadata(path("locked.while")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path("locked.while"), permissions).unwrap();

    let output = run_in(&folder, "fmt linked.while locked.while plain.while --write");
    assert_eq!(output.status, 2);
    for reason in ["linked.while: it has other names", "locked.while: it is read-only"] {
        assert!(output.stderr.contains(reason), "{}", output.stderr);
    }
    assert_eq!(
        ["linked.while", "locked.while", "plain.while"]
            .map(|name| fs::read_to_string(path(name)).unwrap()),
        ["x:=1", "x:=1", "x := 1\n"]
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn a_program_with_errors_is_never_written() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "x := 1;x := 2; y :=").unwrap();
    for command in ["optimize", "fmt"] {
        assert_eq!(run_with(&[command, file.path().to_str().unwrap(), "--write"], "").status, 1);
        assert_eq!(fs::read_to_string(&file).unwrap(), "x := 1;x := 2; y :=");
    }
}

#[test]
fn a_binary_file_gets_one_clear_error() {
    let output = run("check -", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01");
    assert_eq!(output.status, 2);
    assert_eq!(output.stderr, "error: cannot read <stdin>: it is a binary file, not text\n");
}

#[test]
fn a_misspelt_result_is_named_and_costs_no_code() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    for (text, flags) in
        [("z := 1", &["--live-at-exit", "Z"][..]), ("z := 1 //@ live-at-exit: Z", &[])]
    {
        fs::write(&file, text).unwrap();
        let shown = run_with(&[&["analyze", path], flags].concat(), "");
        assert!(shown.status == 0 && shown.stderr.contains("`Z`"), "{}", shown.stderr);
        assert_eq!(run_with(&[&["optimize", path, "--write"], flags].concat(), "").status, 2);
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}

#[test]
fn printing_a_file_whose_encoding_is_a_guess_gets_a_warning() {
    for line in ["fmt -", "optimize -"] {
        // In CP866 this byte is `щ`.
        let output = run(line, b"print 1 // \xe9\n");
        assert_eq!((output.status, &*output.stdout), (0, "print 1 // é\n"));
        assert!(output.stderr.starts_with("warning: <stdin> is not in UTF-8"), "{}", output.stderr);
        for encode in &ENCODINGS[..5] {
            assert_eq!(run(line, encode("print 1 // é\n")).stderr, "");
        }
    }
}

#[test]
fn a_comment_keeps_its_bytes_whatever_they_are() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let comments =
        |code: &[u8]| Vec::from_iter((0x80..=0xff).flat_map(|b| [code, &[b, b'\n']].concat()));
    fs::write(&file, [&b"x:=1\n"[..], &comments(b"print  y; // \x82")].concat()).unwrap();
    for command in ["fmt", "optimize"] {
        assert_eq!(run_with(&[command, file.path().to_str().unwrap(), "--write"], "").status, 0);
    }
    assert_eq!(fs::read(&file).unwrap(), comments(b"print y; // \x82"));
}

#[test]
fn a_file_with_two_readings_is_neither_formatted_nor_optimised() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    for text in
        ["z = 1\nn = n // 2\nprint n\n", "k := 3; s := 0;\nwhile k > 0 do s := s + 1; k := k - 1"]
    {
        fs::write(&file, text).unwrap();
        for call in
            ["optimize", "optimize --write", "optimize --diff", "fmt", "fmt --write", "fmt --check"]
        {
            let refused = run_with(&Vec::from_iter(call.split(' ').chain([path])), "");
            let says_why = refused.stderr.contains("left as it is: line 2 has two readings");
            assert!(says_why, "{call}: {}", refused.stderr);
            assert_eq!((refused.status, refused.stdout.as_str()), (2, ""), "{call}");
            assert_eq!(fs::read_to_string(&file).unwrap(), text);
        }
    }
}
