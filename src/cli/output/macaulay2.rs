//! Results as a file that Macaulay2 can `load`. It leaves the last result in `egbdResult`, with its
//! ring in `egbdRing`, and all of them in the list `egbdResults`, with `null` for an error.

use crate::api::{FieldSpec, Presentation, Result, Role};
use crate::server::rpc::{Answer, text};

const PREAMBLE: &str = "needsPackage \"EquivariantGBServer\";\negbdResults = {};\n";

fn assignment(ring: &str, value: &str, is_first: bool) -> String {
    let preamble = if is_first { PREAMBLE } else { "" };
    format!(
        "{preamble}{ring}egbdResult = {value};\negbdResults = append(egbdResults, egbdResult);\n"
    )
}

pub(super) fn failure(is_first: bool) -> String {
    assignment("", "null", is_first)
}

pub(super) fn render(answer: &dyn Answer, shown: &Presentation, is_first: bool) -> Result<String> {
    let listing = match &shown.listing {
        Some(listing) if listing.role != Role::Evidence => listing,
        _ => {
            return Ok(assignment(
                "",
                &text::of_fields_in_macaulay2(answer),
                is_first,
            ));
        }
    };
    let promoted: Vec<_> = listing
        .texts
        .iter()
        .map(|f| format!("promote({f}, egbdRing)"))
        .collect();
    let value = match listing.role {
        Role::Single | Role::Fraction => promoted.join(" / "),
        _ if promoted.is_empty() => "{}".into(),
        _ => format!("{{\n    {}}}", promoted.join(",\n    ")),
    };
    let ring = &listing.ring;
    let mut options = String::new();
    if let Some(shapes) = &ring.shapes {
        options += &format!(
            ", Shapes => {}",
            list(shapes.iter().map(|shape| format!("\"{shape}\"")))
        );
    }
    if let Some(ranges) = &ring.ranges {
        options += &format!(", Ranges => {}", list(ranges.iter().map(list)));
    }
    if ring.first_index > 0 {
        options += ", FirstIndex => 1";
    }
    let line = format!(
        "egbdRing = buildERing({}, {}, {}, {}, MonomialOrder => {}, Degrees => {}{options});\n",
        list(ring.symbols.iter().map(|name| symbol(name))),
        list(&ring.indices),
        field(&ring.field),
        listing
            .described()?
            .iter()
            .map(|f| f.width)
            .fold(1, usize::max),
        ring.monomial_order,
        list(ring.degrees.iter().flatten()),
    );
    Ok(assignment(&line, &value, is_first))
}

fn symbol(name: &str) -> String {
    format!("symbol {name}")
}

fn list(items: impl IntoIterator<Item: ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    format!("{{{}}}", items.join(", "))
}

fn field(field: &FieldSpec) -> String {
    let extension = match field {
        FieldSpec::Prime(name) => return name.clone(),
        FieldSpec::Extension(extension) => extension,
    };
    let base = &extension.base;
    match extension.generator.as_ref().zip(extension.modulus.as_ref()) {
        Some((generator, modulus)) => {
            format!("toField(({base})[{}] / ({modulus}))", symbol(generator))
        }
        None => format!(
            "frac(({base})[{}])",
            list(
                extension
                    .parameters
                    .iter()
                    .flatten()
                    .map(|name| symbol(name))
            )
        ),
    }
}
