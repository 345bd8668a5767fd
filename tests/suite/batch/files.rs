//! Job files and generator files, as people save and type them.

use serde_json::json;

use super::Scratch;

const GENERATORS: &str = "y_(1,0)-2*x_0*x_1\nx_0^2-x_0\n";
const EGB: &str = "egbd egb --json --vars x:1,y:2 --file input";
const RUN: &str = "egbd run --json input";

fn job(generators: &str) -> String {
    let ring =
        json!({"symbols": ["x", "y"], "indices": [1, 2], "field": "QQ", "monomialOrder": "Lex"});
    let generators: Vec<_> = generators.lines().collect();
    format!(
        "{:#}\n",
        json!({"method": "egb", "params": {"ring": ring, "generators": generators}})
    )
}

/// Requires that each form of the input gives the bytes that the clean generators give.
#[track_caller]
fn assert_read_alike<T: AsRef<[u8]>>(line: &str, forms: impl IntoIterator<Item = T>) {
    let scratch = Scratch::new();
    scratch.write("input", job(GENERATORS));
    let clean = scratch.run(RUN).succeeds();
    assert!(
        clean.contains("\"x_0^2-x_0\"") && clean.contains("\"x_1*x_0-1/2*y_(1,0)\""),
        "{clean}"
    );
    for form in forms {
        scratch.write("input", &form);
        let ran = scratch.run(line);
        assert_eq!(
            ran.stdout,
            clean,
            "{:?}: {}",
            String::from_utf8_lossy(form.as_ref()),
            ran.stderr
        );
    }
}

pub(super) fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
        windows.into(),
        text.replace('\n', "\r").into(),
        format!("\n \n{}", text.replace('\n', " \t\n\n")).into(),
        text.trim_end().into(),
        format!("```text\n{text}```\n").into(),
        text.replace('\n', "\u{a0}\n\u{a0}").into(),
    ]
}

fn spellings() -> [String; 7] {
    [
        GENERATORS.replace('-', "\u{2212}"),
        GENERATORS.replace('-', "\u{a0}-\u{a0}"),
        GENERATORS.replace('^', "**"),
        GENERATORS.replace("2*x", "2x"),
        GENERATORS.replace("_(1,0)", "_{1,0}"),
        GENERATORS.replace("_(1,0)", "[1,0]"),
        GENERATORS.replace(',', ", "),
    ]
}

#[test]
fn encodings_line_endings_and_blanks_change_nothing() {
    assert_read_alike(EGB, savings(GENERATORS));
    assert_read_alike(RUN, savings(&job(GENERATORS)));
    assert_read_alike("egbd run --json - < input", savings(&job(GENERATORS)));
}

#[test]
fn spellings_of_a_polynomial_change_nothing() {
    assert_read_alike(EGB, spellings());
    assert_read_alike(RUN, spellings().map(|generators| job(&generators)));
}

#[test]
fn generators_come_one_a_line_or_as_a_list_with_comments() {
    let forms = [
        "F\nG",
        "F,\nG,\n",
        "F; G;",
        "{F, G}",
        "{F, G,}",
        "[F, G]",
        "gens = {\n  F, -- the graph\n  G\n};\n",
        "I = ideal(F,\n G)",
        "I = ideal {F, G};",
        "-- a, b\n# (c\n// {d\nF -- e\n-* f\n g *-\nG # h",
        "F +\n 0\nG",
        "{F\n + 0, G}",
    ];
    let (f, g) = GENERATORS.trim().split_once('\n').unwrap();
    assert_read_alike(EGB, forms.map(|form| form.replace('F', f).replace('G', g)));
}

#[test]
fn job_files_take_comments_trailing_commas_and_any_letter_case() {
    let clean = job(GENERATORS);
    let forms = [
        clean.replace("x_0^2-x_0\"", "x_0^2-x_0\","),
        clean.replace("QQ", "qq").replace("Lex", "lex"),
        clean.replace("QQ", "Qq").replace("Lex", "LEX"),
        format!("// A job\n# with \"comments\n[{clean},]"),
        clean.replacen('{', "{\"jsonrpc\": \"2.0\", \"id\": 1, \"version\": 1,", 1),
    ];
    assert_read_alike(RUN, forms);
    assert_read_alike(
        &format!("{EGB} --field qq --order lex --algorithm buchberger"),
        [GENERATORS],
    );
}

#[test]
fn an_ambiguous_polynomial_gets_what_to_write() {
    let scratch = Scratch::new();
    for (generator, advice) in [("y_10-x_0", "y_(1,0)"), ("0.1*x_0", "1/10")] {
        scratch.write("input", generator);
        scratch
            .run("egbd egb --vars x:1,y:2 --file input")
            .fails(2, advice);
        scratch.write("input", job(generator));
        scratch.run("egbd run input").fails(2, advice);
    }
}

#[test]
fn an_ambiguous_file_gets_what_to_write() {
    let scratch = Scratch::new();
    let files: [(&[u8], _); 8] = [
        (b"\n", "write {} for an empty list"),
        (b"x_0\nx_1 \x96 x_0", "line 2 has the byte 0x96"),
        (b"\xff\xfex\0_", "save it as UTF-8"),
        (b"x_1--x_0", "put a space before a comment"),
        (b"x_1\n+x_0", "end the line before with the operator"),
        (b"{x_1\nx_0}", "write a comma"),
        (b"{x_1, x_0", "not closed"),
        (b"x_1 -* x_0", "not closed"),
    ];
    for (file, advice) in files {
        scratch.write("input", file);
        scratch
            .run("egbd egb --vars x:1 --file input")
            .fails(2, advice);
    }
}

#[test]
fn a_parse_error_shows_the_file_the_line_and_a_caret() {
    let scratch = Scratch::new();
    let generators = "x_0\nx_1\u{2212}z_0\n";
    scratch.write("list.txt", format!("-- one\r\n{generators}"));
    let place = "--> list.txt:3:5\n3 | x_1\u{2212}z_0\n  |     ^";
    scratch
        .run("egbd egb --vars x:1 --file list.txt")
        .fails(2, place);

    let escaped = job(generators).replace('\u{2212}', "\\u2212");
    let (number, line) = (1..)
        .zip(escaped.lines())
        .find(|(_, line)| line.contains("z_0"))
        .unwrap();
    scratch.write("job.json", &escaped);
    scratch.run("egbd run job.json").fails(
        2,
        &format!("job.json:{number}:{}\n", line.find('z').unwrap() + 1),
    );

    scratch.write("job.json", "{\"method\":\n  egb}");
    scratch
        .run("egbd run job.json")
        .fails(2, "job.json:2:3\n2 |   egb}\n  |   ^");
}
