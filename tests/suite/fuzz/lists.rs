//! Pasted lists and maps with letters, on the command line.

use super::{fuzz, mutated, pick};
use crate::batch::pasted::samples;
use crate::batch::scratch::Scratch;

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "(", ")", "{", "}", "[", "]", "<", ">", "⟨", "⟩", ",", ";", ":", "=", "|", " | ", "\n", "\t", "    ", "-", "−", "--", "//", "#", "%",
    "-*", "*-", "$", "\\", "\\\\", "&", "\\frac", "\\begin{", "\\quad", "ideal", "matrix", "o1 = ", "\ni2 : ", "\no2 : ", "[1]:", "Ideal (", ") of ",
    "0", "1", "99999999999999999999", ".", "_", "^", "₁", "²", "é", "x", "i", "j", "r", "sum(r,", "->", "\u{a0}",
];

#[test]
fn a_damaged_list_is_refused_or_prints_what_reads_back_as_itself() {
    let (scratch, samples) = (
        Scratch::new(),
        [samples("read"), samples("refused")].concat(),
    );
    let echo = "egbd reduce --quiet --seconds 1 --vars x:1,y:2 --by '{}' --file input";
    fuzz("damaged lists", 1_000, |rng| {
        let sample = &samples[rng.usize(..samples.len())].1;
        let text = String::from_utf8_lossy(&mutated(rng, sample.as_bytes(), WORDS)).into_owned();
        scratch.write("input", &text);
        let ran = scratch.run(echo);
        assert!([0, 2, 3].contains(&ran.status), "{text:?}: {ran:?}");
        if !ran.stdout.is_empty() {
            scratch.write("input", &ran.stdout);
            let again = scratch.run(echo);
            assert!(
                again.stdout == ran.stdout || again.status == 3,
                "{text:?}: {again:?}"
            );
        }
    });
}

#[test]
fn a_damaged_map_is_refused_or_solved() {
    let scratch = Scratch::new();
    let maps = [
        "y_(i,j) -> x_i*x_j",
        "p_(r,i) -> u_r*v_i\nq_i -> 2v_i^2",
        "y_{i,j} ↦ sum(r, a_(i,r) a_(j,r))",
        "p_(0,i) = t_i, p_(1,i) = (1-t_i)/3",
    ];
    fuzz("damaged maps", 500, |rng| {
        let map = pick(rng, &maps);
        let text = String::from_utf8_lossy(&mutated(rng, map.as_bytes(), WORDS)).into_owned();
        scratch.write("input", &text);
        let flags = pick(
            rng,
            &[
                "",
                "",
                "--where 'i<j'",
                "--at 2",
                "--first-index 1",
                "--through-degree 2",
            ],
        );
        let ran = scratch.run(&format!(
            "egbd equations --seconds 0.05 --range r=2 --file input {flags}"
        ));
        assert!([0, 2, 3].contains(&ran.status), "{text:?} {flags}: {ran:?}");
    });
}
