//! `paratax fmt`.

use std::fs;

use crate::support::Folder;

const UNTIDY: &str = "S->Né\r\nNé  -> 'é'\r\n";
const TIDY: &str = "S  -> Né\r\nNé -> 'é'\r\n";

#[test]
fn a_comment_left_open_after_another_error_gains_no_line() {
    let text = "#JSGF V1.0;\ngrammar g;\nimport <c.*>@\n/* open\n";
    let folder = Folder::empty().with("g.jsgf", text);
    folder.run("fmt g.jsgf");
    assert_eq!(
        std::fs::read_to_string(folder.path("g.jsgf")).unwrap(),
        text
    );
}

#[test]
fn check_writes_nothing() {
    let folder = Folder::with_grammar(UNTIDY);
    folder
        .run("fmt --check g.psg")
        .exits(1)
        .prints("Would format g.psg");
    assert_eq!(fs::read_to_string(folder.path("g.psg")).unwrap(), UNTIDY);
    folder.run("fmt g.psg").exits(0).prints("Formatted g.psg");
    assert_eq!(folder.run("fmt --check g.psg").exits(0).out, "");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn the_encoding_and_its_mark_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    for encode in encodings {
        let folder = Folder::empty().with("g.cfg", encode(UNTIDY));
        folder.run("fmt g.cfg").exits(0);
        assert_eq!(fs::read(folder.path("g.cfg")).unwrap(), encode(TIDY));
    }
}

#[test]
fn a_file_that_cannot_be_formatted_is_spared_and_the_rest_are_done() {
    let files: [(&str, &[u8], &str); 3] = [
        (
            "damaged.psg",
            b"\xef\xbb\xbfS->'\xff'\n",
            "would not survive",
        ),
        ("speech.grxml", b"S->A\n", "not in a notation"),
        ("binary.psg", b"S->A\0\0", "not in a notation"),
    ];
    for (name, bytes, why) in files {
        let folder = Folder::with_grammar("S->A\nA->(\n").with(name, bytes);
        let run = folder
            .run(&format!("fmt {name} missing.psg g.psg"))
            .exits(2);
        run.complains(why)
            .complains("no such file")
            .complains("g.psg:2: lines that cannot be read");
        assert_eq!(fs::read(folder.path(name)).unwrap(), bytes);
        assert_eq!(
            fs::read_to_string(folder.path("g.psg")).unwrap(),
            "S -> A\nA->(\n"
        );
    }
}

#[test]
fn a_feature_grammar_is_aligned_and_its_features_are_kept() {
    let untidy = "S->NP[ N = ?n ]VP[N=?n]/NP\nNP[N=sg]   ->'it'|'he'\n";
    let folder = Folder::with_grammar("").with("g.fcfg", untidy.as_bytes());
    folder.run("fmt g.fcfg").exits(0);
    assert_eq!(
        fs::read_to_string(folder.path("g.fcfg")).unwrap(),
        "S        -> NP[ N = ?n ] VP[N=?n]/NP\nNP[N=sg] -> 'it' | 'he'\n"
    );
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with_grammar(UNTIDY);
    let (real, link) = (folder.path("g.psg"), folder.path("link.psg"));
    symlink("g.psg", &link).unwrap();
    fs::set_permissions(&real, PermissionsExt::from_mode(0o440)).unwrap();
    folder.run("fmt link.psg").exits(2).complains("read-only");
    fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    fs::hard_link(&real, folder.path("twin.psg")).unwrap();
    folder.run("fmt link.psg").exits(2).complains("hard links");
    fs::remove_file(folder.path("twin.psg")).unwrap();
    folder.run("fmt link.psg").exits(0);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), TIDY);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_halfway_leaves_the_file_whole() {
    let text = UNTIDY.repeat(500);
    let folder = Folder::with_grammar(&text);
    let run = folder.run_after("trap '' XFSZ && ulimit -f 1", "fmt g.psg");
    run.exits(2).complains("cannot format g.psg");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    let killed = folder.run_after("ulimit -c 0 && ulimit -f 1", "fmt g.psg");
    assert_ne!(killed.status, Some(0));
    assert_eq!(fs::read_to_string(folder.path("g.psg")).unwrap(), text);
}
