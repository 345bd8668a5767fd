//! Lists as other systems and papers print them.

use std::fs;

use super::files::savings;
use super::{Ran, Scratch};
use crate::support::project;

const ECHO: &str = "egbd reduce --vars x:1,y:2 --by '{}' --file input";

/// The name and the text of each file in a folder of `tests/data/pasted`.
pub fn samples(folder: &str) -> Vec<(String, String)> {
    let files = fs::read_dir(project("tests/data/pasted").join(folder)).unwrap();
    let mut samples: Vec<_> = files
        .map(|file| file.unwrap().path())
        .map(|path| {
            (
                path.display().to_string(),
                fs::read_to_string(path).unwrap(),
            )
        })
        .collect();
    samples.sort();
    assert!(samples.len() > 5);
    samples
}

/// How each sample of a folder is read, in each encoding and with each line ending.
fn readings(folder: &str) -> Vec<(String, Ran)> {
    let (scratch, mut readings) = (Scratch::new(), Vec::new());
    for (name, text) in samples(folder) {
        for bytes in savings(&text)
            .into_iter()
            .take(7)
            .chain([text.into_bytes()])
        {
            scratch.write("input", bytes);
            readings.push((name.clone(), scratch.run(ECHO)));
        }
    }
    readings
}

#[test]
fn what_has_one_reading_is_read_with_no_warning_however_it_is_saved() {
    for (name, ran) in readings("read") {
        assert_eq!(
            (&*ran.stdout, &*ran.stderr),
            ("-2*x_1*x_0+y_(1,0)\n-1/3*x_3+x_0^2\n", ""),
            "{name}"
        );
    }
}

#[test]
fn what_has_two_readings_is_refused_with_both_and_its_place() {
    for (name, ran) in readings("refused") {
        let is_explained = ["may be", ", or ", "--> input:"]
            .iter()
            .all(|words| ran.stderr.contains(words));
        assert!(ran.status == 2 && is_explained, "{name}: {ran:?}");
    }
}

#[test]
fn a_promised_reading_that_is_probably_not_meant_gets_a_warning() {
    let scratch = Scratch::new();
    for (text, read, warning) in [
        ("x_0^2 - 1 // 3", "x_0^2-1\n", "write / if"),
        ("é = x_1 -- x_0", "x_1\n", "write + if"),
        ("x_0\n101\nx_1 // 2", "x_0\n101\nx_1\n", "write / if"),
        ("x_1\n  - x_0", "x_1\n-x_0\n", "read as a new polynomial"),
    ] {
        scratch.write("input", text);
        assert_eq!(scratch.run(ECHO).fails(0, warning).stdout, read);
    }
}

#[test]
fn a_printed_basis_reads_back_in_its_own_ring_with_no_warning() {
    let scratch = Scratch::new();
    let ring =
        "--vars x:1,y:2:2 --order GRevLex --field ZZ/7 --shape y=skew --range x=2 --first-index 1";
    let generator = "'y_(1,2)-x_(1,1)*x_(2,2)+x_(1,2)*x_(2,1)'";
    let basis = scratch
        .run(&format!("egbd egb {ring} --through-degree 4 {generator}"))
        .succeeds();
    scratch.write("basis", &basis);
    let ran = scratch.run(&format!(
        "egbd reduce --basis basis --file basis {generator}"
    ));
    assert!(
        ran.stdout.lines().count() > 2 && ran.stdout.lines().all(|line| line == "0"),
        "{ran:?}"
    );
    assert_eq!(ran.stderr, "");
    for (flag, recorded) in [
        ("--order Lex", "--order GRevLex"),
        ("--field QQ", "--field ZZ/7"),
        ("--vars y:2,x:1", "--vars x:1,y:2:2"),
    ] {
        scratch
            .run(&format!("egbd reduce --basis basis {flag} 1"))
            .fails(2, recorded);
    }
}

#[test]
fn the_remainder_of_a_member_is_zero_under_the_order_of_the_file() {
    let scratch = Scratch::new();
    scratch
        .run("egbd egb --vars x:1 --order GRevLex 'x_0^2-x_1' > basis")
        .succeeds();
    assert_eq!(
        scratch
            .run("egbd reduce --vars x:1 --basis basis 'x_0^3-x_5*x_0'")
            .succeeds(),
        "0\n"
    );
}
