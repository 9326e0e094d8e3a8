//! The arrangement of a set of segments, by a sweep that uses the queue, the tree and the DCEL.
//!
//! It is exact, and segments may be vertical, overlap, share ends, meet many at a point or have no
//! length. Give each as `X1,Y1,X2,Y2` in integers, or give none for a sample:
//!
//! ```text
//! cargo run -p voronoi-ds --example arrangement -- 0,0,4,1 4,0,0,3 1,-1,1,4
//! ```

#[cfg(test)]
mod brute_force;
mod geometry;
mod sweep;

use std::error::Error;
use std::process::ExitCode;

use geometry::{LIMIT, Segment};

/// A square with a five-pointed star inside it.
const SAMPLE: &str = "0,0,8,0 8,0,8,8 8,8,0,8 0,8,0,0 2,1,4,7 4,7,6,1 6,1,1,5 1,5,7,5 7,5,2,1";

fn main() -> ExitCode {
    let arguments = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    if let Err(error) = print_faces(if arguments.is_empty() { SAMPLE } else { &arguments }) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn print_faces(input: &str) -> Result<(), Box<dyn Error>> {
    let segments = input.split_whitespace().map(parse).collect::<Result<Vec<_>, _>>()?;
    let dcel = sweep::arrange(&segments)?;
    let (vertices, edges, faces) = (dcel.vertices().len(), dcel.edges().len(), dcel.faces().len());
    println!("vertices: {vertices}, edges: {edges}, faces: {faces}");
    for face in dcel.faces() {
        println!("{:?} face", face.data());
        for start in face.boundaries() {
            let corners = start.boundary().filter_map(|side| side.origin());
            println!("  {}", corners.map(|v| v.data().to_string()).collect::<Vec<_>>().join(" "));
        }
    }
    Ok(())
}

fn parse(text: &str) -> Result<Segment, String> {
    let numbers: Result<Vec<i32>, _> = text.split(',').map(str::parse).collect();
    let segment = match numbers.as_deref() {
        Ok(&[x1, y1, x2, y2]) => Segment::new([[x1, y1], [x2, y2]]),
        _ => None,
    };
    segment.ok_or_else(|| format!("`{text}` is not X1,Y1,X2,Y2 in integers within ±{LIMIT}"))
}
