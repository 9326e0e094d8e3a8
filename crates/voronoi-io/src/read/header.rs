//! Which columns hold the coordinates.

use super::error::quoted;

/// The usual names of x and of y. A pair comes from one family.
const FAMILIES: [[&[&str]; 2]; 3] = [
    [&["x"], &["y"]],
    [&["lon", "lng", "long", "longitude"], &["lat", "latitude"]],
    [&["easting", "eastings"], &["northing", "northings"]],
];
/// What exports put round those names, as in `POINT_X`, `decimalLatitude` and `lat_deg`.
const PREFIXES: [&str; 4] = ["", "point", "coord", "decimal"];
const SUFFIXES: [&str; 6] = ["", "coord", "coordinate", "deg", "degrees", "dd"];

const OPTIONS: [&str; 2] = ["--x", "--y"];

/// The user's choice for x and for y: a name, or a number from 1.
pub(super) type Choice<'a> = [Option<&'a str>; 2];

/// Whether these fields name the coordinates, even if ambiguously.
pub(super) fn is_header(names: &[String], choice: Choice<'_>) -> bool {
    // Any row would pass for a header if a number could pick from it.
    let choice = choice.map(|chosen| chosen.filter(|chosen| chosen.parse::<usize>().is_err()));
    candidates(names, choice).iter().all(|columns| !columns.is_empty())
}

/// The columns of x and y.
pub(super) fn coordinate_columns(
    names: &[String],
    choice: Choice<'_>,
) -> Result<[usize; 2], String> {
    let found = candidates(names, choice);
    let all = || list(names, 0..names.len());
    for axis in 0..2 {
        if let (Some(chosen), []) = (choice[axis], found[axis].as_slice()) {
            let (option, chosen) = (OPTIONS[axis], quoted(chosen));
            return Err(format!("{option} {chosen} is none of the columns {}", all()));
        }
    }
    match found.each_ref().map(Vec::as_slice) {
        [&[x], &[y]] if x == y => Err(format!("x and y are both column {}", quoted(&names[x]))),
        [&[x], &[y]] => Ok([x, y]),
        [[], _] | [_, []] => Err(format!(
            "cannot tell the coordinates among the columns {}; {}",
            all(),
            if names.iter().any(|name| matches!(&*bare(name), "wkt" | "geom" | "geometry")) {
                "a WKT column is not supported as input, so export x and y columns"
            } else {
                "give their names or numbers with --x and --y"
            }
        )),
        [xs, ys] => Err(format!(
            "the coordinates could be any of {}; choose by name or number with --x and --y",
            list(names, xs.iter().chain(ys).copied())
        )),
    }
}

fn candidates(names: &[String], choice: Choice<'_>) -> [Vec<usize>; 2] {
    let bare_names: Vec<String> = names.iter().map(|name| bare(name)).collect();
    let mut usual = [Vec::new(), Vec::new()];
    for family in FAMILIES {
        let [xs, ys] = family.map(|stems| positions(&bare_names, |name| has_stem(name, stems)));
        if choice != [None, None] || !(xs.is_empty() || ys.is_empty()) {
            usual[0].extend(xs);
            usual[1].extend(ys);
        }
    }
    [0, 1].map(|axis| match choice[axis] {
        Some(chosen) => chosen_columns(names, chosen),
        None => std::mem::take(&mut usual[axis]),
    })
}

/// By the very name, else by the name in any case, else by number.
fn chosen_columns(names: &[String], chosen: &str) -> Vec<usize> {
    let lower = chosen.trim().to_lowercase();
    let number = chosen.parse().ok().filter(|number| (1..=names.len()).contains(number));
    let ways = [
        positions(names, |name| name == chosen),
        positions(names, |name| name.to_lowercase() == lower),
        number.map(|number| number - 1).into_iter().collect(),
    ];
    ways.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
}

fn positions(names: &[String], matches: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..names.len()).filter(|&column| matches(&names[column])).collect()
}

/// The letters and digits of a name, in lower case and without a unit in brackets.
fn bare(name: &str) -> String {
    let before_unit = name.split(['(', '[', '\u{FF08}']).find(|part| !part.is_empty());
    let letters = before_unit.unwrap_or("").chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

fn has_stem(name: &str, stems: &[&str]) -> bool {
    let unprefixed = PREFIXES.iter().filter_map(|prefix| name.strip_prefix(prefix));
    unprefixed
        .flat_map(|rest| SUFFIXES.iter().filter_map(move |suffix| rest.strip_suffix(suffix)))
        .any(|stem| stems.contains(&stem))
}

fn list(names: &[String], mut columns: impl Iterator<Item = usize>) -> String {
    let mut shown: Vec<String> = columns.by_ref().take(20).map(|at| quoted(&names[at])).collect();
    shown.extend(columns.next().map(|_| "...".to_owned()));
    shown.join(", ")
}
