//! Prints a sweep event by event, and then the cells. It needs no crate but `voronoi-fortune`.

use voronoi_fortune::{Event, Rect, Sweep, Threads};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sites = [[0.0, 6.0], [6.0, 6.0], [0.0, 2.0], [6.0, 2.0], [3.0, -2.0]];
    let mut sweep = Sweep::new(&sites, Threads::ONE)?;
    while let Some(event) = sweep.step() {
        let what = match event {
            Event::Site(site) => format!("site {site}"),
            Event::Circle(vertex) => format!("vertex {}", sweep.dcel().vertex(vertex)?.data()),
        };
        let (y, arcs) = (sweep.sweep_line().unwrap_or_default(), Vec::from_iter(sweep.arcs()));
        let circles = sweep.pending_circles().len();
        println!("y = {y:5.2}  {what:22} {circles} circles pending, arcs {arcs:?}");
    }

    let cells = sweep.into_diagram().clip(&Rect::new([-2.0, -4.0], [8.0, 8.0])?);
    for site in 0..sites.len() {
        println!("cell {site} has area {:.2}", cells.area(site));
    }
    Ok(())
}
