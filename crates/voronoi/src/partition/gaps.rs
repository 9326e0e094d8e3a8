//! Where the sites are fewest.

use voronoi_cells::globe;
use voronoi_geom::globe::Vector;

use super::{Kind, Partition};
use crate::{Circle, Diagram, Error, Gaps, Point, Region, SphereDiagram, convex_hull};

impl Partition<'_> {
    /// The largest empty circles that are centred in `region`, or by default in the sites' convex hull.
    ///
    /// There is one for each vertex in the region, each point where an edge meets its border, and each
    /// corner of that border.
    ///
    /// # Errors
    ///
    /// As [`cells`](Self::cells), if there are no sites, or if the metric is an Lp distance or has
    /// weights.
    pub fn gaps(&self, region: Option<&Region>) -> Result<Gaps, Error> {
        let circles = match &self.kind {
            _ if self.sites.is_empty() => return Err(Error::NoSites),
            Kind::Plane(diagram) => self.circles_in_plane(diagram, region)?,
            Kind::Sphere(diagram) => self.circles_on_globe(diagram, region)?,
            _ => return Err(Error::Unsupported { what: "gaps with an Lp distance or weights" }),
        };
        Ok(Gaps::new(circles, self.is_on_globe()))
    }

    fn circles_in_plane(
        &self,
        diagram: &Diagram,
        region: Option<&Region>,
    ) -> Result<Vec<Circle>, Error> {
        let circle =
            |centre: Point, site| Circle { centre, radius: centre.distance(*diagram.site(site)) };
        let hull = || {
            let corners = convex_hull(self.sites).ok()?.into_iter().map(|site| self.sites[site]);
            Region::new([[Vec::from_iter(corners)]]).ok()
        };
        let Some(region) = region.cloned().or_else(hull) else {
            // The hull is a segment, which each edge crosses halfway between its sites.
            let halfway =
                |[a, b]: [usize; 2]| circle(diagram.site(a).midpoint(*diagram.site(b)), a);
            return Ok(diagram.edges().map(|edge| halfway(edge.sites())).collect());
        };
        let (tiling, mut circles) = (self.cells(&region)?, Vec::new());
        for (site, cell) in tiling.cells().enumerate() {
            circles.extend(cell.rings().flatten().map(|&corner| circle(corner, site)));
        }
        Ok(circles)
    }

    fn circles_on_globe(
        &self,
        diagram: &SphereDiagram,
        region: Option<&Region>,
    ) -> Result<Vec<Circle>, Error> {
        let centres: Vec<[f64; 2]> = match region.cloned().or_else(|| globe::hull(diagram)) {
            Some(region) => {
                globe::gap_centres(diagram, &region)?.into_iter().map(Into::into).collect()
            }
            None => {
                let vector = |site: usize| Vector::to(self.sites[site].into());
                let pairs =
                    (0..self.sites.len()).filter(|&a| diagram.cell_of(a) == a).flat_map(|a| {
                        diagram
                            .neighbours(a)
                            .into_iter()
                            .filter(move |&b| a < b)
                            .map(move |b| (a, b))
                    });
                pairs.map(|(a, b)| (vector(a) + vector(b)).unit().place().into()).collect()
            }
        };
        let nearest = self.nearest(&centres)?.into_iter().zip(centres);
        Ok(nearest
            .map(|(it, centre)| Circle { centre: centre.into(), radius: it.distance })
            .collect())
    }
}
