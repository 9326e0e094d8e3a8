//! The command line. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use voronoi::io::{Decimal, Encoding, Format, Writer};
use voronoi::{Algorithm, Rect};

const EXAMPLES: &str = "\
Examples:
  voronoi cells samples/poland.csv -o poland.png
  voronoi cells shops.csv --x east --y north --bbox=0,0,900,600 -o cells.geojson
  voronoi edges towns.tsv --format wkt
  voronoi triangles towns.csv -o delaunay.svg
  voronoi hull towns.csv --skip-invalid
  printf 'x,y\\n0,0\\n1/3,0\\n0,0.1\\n' | voronoi diagram - --exact

Exit status: 0 on success, 1 for bad data, 2 for a bad call.";

/// Exact Voronoi diagrams from a table of sites
#[derive(Parser)]
#[command(name = "voronoi", version, after_help = EXAMPLES)]
pub(crate) enum Command {
    /// One polygon for each row: the part of the box that is nearest to its site
    #[command(after_help = examples_of("cells"))]
    Cells(Clipped),
    /// The whole diagram, unclipped, as JSON
    #[command(after_help = examples_of("diagram"))]
    Diagram(Unclipped),
    /// The edges between cells, cut to the box
    #[command(after_help = examples_of("edges"))]
    Edges(Clipped),
    /// The Delaunay triangles
    #[command(after_help = examples_of("triangles"))]
    Triangles(Features),
    /// The convex hull of the sites
    #[command(after_help = examples_of("hull"))]
    Hull(Features),
}

#[derive(Args)]
pub(crate) struct Unclipped {
    /// Read 0.1, 1e-3 and 1/3 as rationals, and write exact coordinates such as "-7/3"
    #[arg(long)]
    pub(crate) exact: bool,
    /// The format, whatever the extension of FILE
    #[arg(long, value_parser = ["json"])]
    pub(crate) format: Option<String>,
    #[command(flatten)]
    pub(crate) job: Job,
}

#[derive(Args)]
pub(crate) struct Clipped {
    /// The box [default: the sites' extent plus a tenth of its longer side all round]
    #[arg(long, value_name = "MINX,MINY,MAXX,MAXY", value_parser = parse_box)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) bbox: Option<Rect>,
    #[command(flatten)]
    pub(crate) features: Features,
}

#[derive(Args)]
pub(crate) struct Features {
    /// The format [default: by the extension of FILE, else geojson]
    #[arg(long, ignore_case = true, value_parser = one_of(Format::ALL, Format::name))]
    pub(crate) format: Option<Format>,
    /// The longer side of a picture [default: 1600]
    #[arg(long, value_name = "PIXELS", value_parser = parse_size)]
    pub(crate) size: Option<u32>,
    #[command(flatten)]
    pub(crate) job: Job,
}

/// What every command takes.
#[derive(Args)]
pub(crate) struct Job {
    /// A CSV or other delimited text file with one site in each row, or - for standard input
    pub(crate) sites: PathBuf,
    /// Write to FILE, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// How to build the diagram; the result is the same
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    pub(crate) algorithm: Algorithm,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub(crate) threads: usize,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Reading {
    /// The column of x or longitude, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub(crate) x: Option<String>,
    /// The column of y or latitude, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub(crate) y: Option<String>,
    /// The encoding of a file that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<Encoding>,
    /// The decimal mark, for coordinates such as 1,234 that could mean two things
    #[arg(long, value_name = "MARK")]
    #[arg(value_parser = one_of(&[Decimal::Point, Decimal::Comma], mark_name))]
    pub(crate) decimal: Option<Decimal>,
    /// Leave out invalid rows, with a warning, instead of stopping at the first
    #[arg(long)]
    pub(crate) skip_invalid: bool,
}

fn examples_of(command: &str) -> String {
    let call = format!("voronoi {command} ");
    let examples: Vec<&str> = EXAMPLES.lines().filter(|line| line.contains(&call)).collect();
    format!("Examples:\n{}", examples.join("\n"))
}

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(move |chosen| {
        let mut values = all.iter().copied();
        values.find(|&value| name(value).eq_ignore_ascii_case(&chosen)).ok_or("no such value")
    })
}

fn mark_name(decimal: Decimal) -> &'static str {
    match decimal {
        Decimal::Point => "point",
        Decimal::Comma => "comma",
    }
}

fn parse_box(text: &str) -> Result<Rect, String> {
    let number = |part: &str| part.trim().parse().map_err(|_| format!("{part:?} is not a number"));
    match text.split(',').map(number).collect::<Result<Vec<f64>, _>>()?[..] {
        [min_x, min_y, max_x, max_y] => {
            Rect::new([min_x, min_y], [max_x, max_y]).map_err(|error| error.to_string())
        }
        _ => Err("a box is four numbers with commas between them".to_owned()),
    }
}

fn parse_size(text: &str) -> Result<u32, String> {
    let (least, most) = Writer::SIZES.into_inner();
    (text.parse().ok().filter(|size| Writer::SIZES.contains(size)))
        .ok_or_else(|| format!("a picture's size is from {least} to {most} pixels"))
}
