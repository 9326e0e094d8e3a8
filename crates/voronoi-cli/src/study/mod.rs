//! The sites, with the space that they are in and the distance to divide it by.

mod coordinates;

use voronoi::io::{Reader, Sites, Units};
use voronoi::{Metric, Partition, Rect, Region};

use crate::arguments::{Area, Distance, Space};
use crate::messages::Failure;
use crate::run::Run;
use crate::source::{Source, reader};

pub(crate) struct Study<'a> {
    pub(crate) run: &'a Run<'a>,
    pub(crate) sites: Sites,
    pub(crate) is_on_globe: bool,
    metric: Metric,
    tolerance: Option<f64>,
}

impl Run<'_> {
    pub(crate) fn study(
        &self,
        Distance { metric, tolerance, weight }: &Distance,
    ) -> Result<Study<'_>, Failure> {
        let (mut sites, metric) = match (metric, weight) {
            (Some(norm), Some(_)) if norm.p() != 2.0 => {
                return Err(Failure::Call("--weight goes only with --metric euclidean".to_owned()));
            }
            (_, Some(column)) => {
                let sites = self.read_in_plane("--weight", Reader::read)?;
                let weights = sites.numbers(column).map_err(|error| self.source.failure(error))?;
                (sites, Metric::Power(weights))
            }
            (Some(norm), None) => {
                (self.read_in_plane("--metric", Reader::read)?, Metric::Lp(*norm))
            }
            (None, None) => {
                let sites = self.read(Reader::read)?;
                let usual =
                    if sites.units() == Units::Degrees { Space::Sphere } else { Space::Plane };
                if self.job.space.is_none() {
                    self.messages.note_on_success(match usual {
                        Space::Plane => "coordinates were taken as x and y in the plane",
                        Space::Sphere => {
                            "coordinates were taken as longitude and latitude on the sphere, so \
                             distances are in metres and areas in square metres (see --space)"
                        }
                    });
                }
                let is_on_globe = self.job.space.unwrap_or(usual) == Space::Sphere;
                (sites, if is_on_globe { Metric::GreatCircle } else { Metric::Euclidean })
            }
        };
        let is_on_globe = metric == Metric::GreatCircle;
        if is_on_globe {
            self.keep_places(&self.source, &mut sites)?;
        }
        Ok(Study { run: self, sites, is_on_globe, metric, tolerance: *tolerance })
    }
}

impl Study<'_> {
    pub(crate) fn partition(&self) -> Result<Partition<'_>, Failure> {
        let is_plain = !matches!(self.metric, Metric::Power(_))
            && !matches!(self.metric, Metric::Lp(norm) if norm.p() != 2.0);
        let builder =
            self.run.builder(|| if is_plain { self.sites.points().to_vec() } else { Vec::new() });
        let builder = self.tolerance.map_or(builder, |tolerance| builder.tolerance(tolerance));
        self.run.check(builder.partition(self.sites.points(), self.metric.clone()))
    }

    /// The partition, and the region that was given or else the default box.
    pub(crate) fn partition_in(&self, area: &Area) -> Result<(Partition<'_>, Region), Failure> {
        let (region, partition) = (self.region(area)?, self.partition()?);
        let region = region.unwrap_or_else(|| partition.around().into());
        Ok((partition, region))
    }

    /// The region of `--bbox` or `--clip`, if there is either.
    pub(crate) fn region(&self, Area { bbox, clip }: &Area) -> Result<Option<Region>, Failure> {
        let Some(path) = clip else { return bbox.map(|bbox| self.boxed(bbox)).transpose() };
        let (source, messages) = (Source::new(path), self.run.messages);
        let rows =
            source.read(|input| reader(&self.run.job.reading, [&None; 2]).read_polygons(input))?;
        self.check_polygons(&source, &rows)?;
        let region =
            Region::new(rows.shapes().iter().flatten()).map_err(|error| source.failure(error))?;
        messages
            .warn_of_each(&source, region.flaws().iter().map(|flaw| format!("repaired {flaw}")));
        Ok(Some(region))
    }

    fn boxed(&self, [west, south, east, north]: [f64; 4]) -> Result<Region, Failure> {
        let fault = |cause: &dyn std::fmt::Display| Failure::Call(format!("--bbox: {cause}"));
        if self.is_on_globe && (west.abs().max(east.abs()) > 360.0 || south < -90.0 || north > 90.0)
        {
            return Err(fault(
                &"on the sphere a box is WEST,SOUTH,EAST,NORTH in degrees, with latitudes \
                               within ±90; for other coordinates give --space plane",
            ));
        }
        // A box that ends west of where it starts crosses the antimeridian.
        let [west, east] = match self.is_on_globe && west > east {
            true if east > 0.0 => [west - 360.0, east],
            true => [west, east + 360.0],
            false => [west, east],
        };
        Rect::new([west, south], [east, north]).map(Region::from).map_err(|error| fault(&error))
    }
}
