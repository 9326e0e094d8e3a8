//! Triangulates some sites and prints the dual. It needs no crate but `voronoi-delaunay`.

use voronoi_delaunay::{Error, Method, Rect, Threads, Triangulation};

fn main() -> Result<(), Error> {
    let sites = [[0.0, 6.0], [6.0, 6.0], [0.0, 2.0], [6.0, 2.0], [3.0, -2.0]];
    let triangulation = Triangulation::build(&sites, Method::DivideAndConquer, Threads::ONE)?;
    for id in triangulation.triangle_ids() {
        let neighbours = triangulation.neighbours(id).iter().flatten().count();
        println!("triangle {:?} has {neighbours} neighbours", triangulation.triangle(id));
    }
    println!("the hull is {:?}", triangulation.hull());

    let diagram = triangulation.into_diagram();
    for id in diagram.vertex_ids() {
        let vertex = diagram.vertex(id);
        println!("cells {:?} meet at {}", Vec::from_iter(vertex.sites()), vertex.position());
    }
    let cells = diagram.clip(&Rect::new([-2.0, -4.0], [8.0, 8.0])?);
    for site in 0..sites.len() {
        println!("cell {site} has area {:.2}", cells.area(site));
    }
    Ok(())
}
