//! Runs the commands that the README and the guides show, and follows the manual's links.

use std::fs;

use crate::support::{Folder, repository};

/// Each fenced block of a page, with the words after its opening fence.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(repository(page))
        .unwrap()
        .replace("\r\n", "\n");
    let fenced = text.split("\n```").skip(1).step_by(2);
    let parts = fenced.map(|block| block.split_once('\n').unwrap());
    parts
        .map(|(info, body)| (info.to_owned(), body.to_owned()))
        .collect()
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The stretches of `shown` between its `…` lines must be printed, in that order.
fn assert_shows(printed: &str, shown: &str) {
    let all = squeezed(printed);
    let mut rest = all.as_str();
    for stretch in shown.split("…\n").map(squeezed) {
        let at = rest.find(&stretch);
        rest = &rest[at.unwrap_or_else(|| panic!("no “{stretch}” in:\n{printed}"))..];
    }
}

/// Runs a page's commands, with the grammars that it has shown by then, and counts them.
fn follow(page: &str, mut folder: Folder) -> usize {
    let mut commands = 0;
    for (info, body) in blocks(page) {
        if let Some(name) = info.strip_prefix("psg ") {
            folder = folder.with(name, &body);
            continue;
        }
        for step in body.split("$ paratax ").skip(1) {
            let (args, shown) = step.split_once('\n').unwrap();
            let run = folder.run(args);
            assert_shows(&(run.out + &run.err), &format!("{shown}\n"));
            commands += 1;
        }
    }
    commands
}

fn with_english() -> Folder {
    let english = "examples/english.psg";
    Folder::empty().with(english, fs::read(repository(english)).unwrap())
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let commands = follow("docs/tutorial.md", Folder::empty());
    assert!(commands > 5);
}

#[test]
fn the_terminal_guide_shows_what_its_commands_print() {
    assert!(follow("docs/terminal.md", with_english()) > 5);
}

#[test]
fn the_page_on_features_shows_what_its_commands_print() {
    let example = "examples/features.fcfg";
    let folder = Folder::empty().with(example, fs::read(repository(example)).unwrap());
    assert!(follow("docs/features.md", folder) > 1);
}

#[test]
fn the_readmes_commands_work() {
    let folder = with_english();
    let (mut printed, mut messages) = (String::new(), 0);
    for (info, body) in blocks("README.md") {
        for line in body.lines().map(|line| line.split(" #").next().unwrap()) {
            let args =
                (line.strip_prefix("paratax ")).or(line.strip_prefix("cargo run --release -- "));
            printed.extend(args.map(|args| folder.run(args).exits(0).out));
        }
        if info == "text" {
            assert_shows(&printed, &body);
            messages += 1;
        }
    }
    assert!(messages > 0);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let mut broken = Vec::new();
    for page in pages.chain(["README.md", "CONTRIBUTING.md"].map(repository)) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_anchor = || {
                let is_kept = |c: &char| c.is_alphanumeric() || matches!(c, ' ' | '-');
                let text = fs::read_to_string(&target).unwrap().to_lowercase();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|line| {
                    line.chars()
                        .filter(is_kept)
                        .collect::<String>()
                        .trim()
                        .replace(' ', "-")
                        == anchor
                })
            };
            let is_sound = link.starts_with("https:")
                || (target.exists() && (anchor.is_empty() || has_anchor()));
            broken.extend((!is_sound).then(|| format!("{}: {link}", page.display())));
        }
    }
    assert_eq!(broken, [""; 0]);
}
