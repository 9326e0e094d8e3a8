//! Which columns hold the coordinates.

use crate::Units;
use crate::read::column::{chosen_columns, positions};
use crate::read::error::{listed, quoted};

/// The usual names of x and of y. A pair comes from one family.
const FAMILIES: [([&[&str]; 2], Units); 3] = [
    ([&["x"], &["y"]], Units::Unknown),
    ([&["lon", "lng", "long", "longitude"], &["lat", "latitude"]], Units::Degrees),
    ([&["easting", "eastings"], &["northing", "northings"]], Units::Projected),
];
const GEOMETRY_NAMES: [&str; 7] =
    ["wkt", "ewkt", "geom", "geometry", "thegeom", "wktgeom", "geomwkt"];
/// What exports put round those names, as in `POINT_X`, `decimalLatitude` and `lat_deg`.
const PREFIXES: [&str; 4] = ["", "point", "coord", "decimal"];
const SUFFIXES: [&str; 6] = ["", "coord", "coordinate", "deg", "degrees", "dd"];

const OPTIONS: [&str; 2] = ["--x", "--y"];

/// The user's choice for x and for y: a name, or a number from 1.
pub(crate) type Choice<'a> = [Option<&'a str>; 2];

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
    let all = || listed(names.iter());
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
            "cannot tell the coordinates among the columns {}; \
             give their names or numbers with --x and --y",
            all()
        )),
        [xs, ys] => Err(format!(
            "the coordinates could be any of {}; choose by name or number with --x and --y",
            listed(xs.iter().chain(ys).map(|&at| &names[at]))
        )),
    }
}

fn candidates(names: &[String], choice: Choice<'_>) -> [Vec<usize>; 2] {
    let bare_names: Vec<String> = names.iter().map(|name| bare(name)).collect();
    let mut usual = [Vec::new(), Vec::new()];
    for (family, _) in FAMILIES {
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

pub(super) fn is_geometry_name(name: &str) -> bool {
    GEOMETRY_NAMES.contains(&&*bare(name))
}

/// What the names of the coordinates say, in either order and among other words: `pickup_lat`.
pub(super) fn units_of([x, y]: [&str; 2]) -> Units {
    let says = |name: &str, stems: &[&str]| {
        has_stem(&bare(name), stems) || words(name).iter().any(|word| stems.contains(&&**word))
    };
    let is_pair = |[xs, ys]: [&[&str]; 2]| says(x, xs) && says(y, ys) || says(x, ys) && says(y, xs);
    FAMILIES.into_iter().rfind(|family| is_pair(family.0)).map_or(Units::Unknown, |family| family.1)
}

/// The words of `store_lat`, `StoreLat` or `lat2`, in lower case.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for character in name.chars() {
        spaced.extend((follows_lower && character.is_uppercase()).then_some(' '));
        spaced.push(character);
        follows_lower = character.is_lowercase();
    }
    spaced.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect()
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
