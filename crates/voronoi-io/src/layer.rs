//! What every writer takes: a list of features, each a geometry, a row of the user's and columns
//! of ours. Writers know nothing of diagrams.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use voronoi_diagram::{Cells, Diagram};
use voronoi_geom::{Point, Polygon, Rect, Segment};

use crate::Sites;
use crate::table::{Column, Field, Names, Table};

pub(crate) enum Geometry<'a> {
    Empty,
    Point(Point),
    Line([Point; 2]),
    /// Counter-clockwise corners, the first not repeated.
    Polygon(Cow<'a, [Point]>),
}

#[derive(Clone, Copy)]
pub(crate) enum Value {
    /// The column does not apply to this feature.
    Absent,
    Integer(usize),
    Number(f64),
}

/// Features are worked out as they are written, so that a layer holds no copy of them.
type PerFeature<'a, T> = Box<dyn Fn(usize) -> T + Send + Sync + 'a>;

/// Features that are ready for a [`Writer`](crate::Writer).
///
/// The arguments of each constructor must all come from the same sites.
pub struct Layer<'a> {
    pub(crate) len: usize,
    pub(crate) geometry: PerFeature<'a, Geometry<'a>>,
    /// Row `i` belongs to feature `i`.
    table: Option<&'a Table>,
    pub(crate) computed: Vec<(String, PerFeature<'a, Value>)>,
    /// The features that each one borders, if a picture should tell them apart.
    pub(crate) neighbours: Option<PerFeature<'a, Vec<usize>>>,
    /// A picture shows these as dots.
    pub(crate) sites: &'a [[f64; 2]],
    /// The box that the features were cut to.
    pub(crate) frame: Option<Rect>,
    /// The `crs` member of the sites, as JSON.
    pub(crate) crs: Option<&'a str>,
}

impl<'a> Layer<'a> {
    /// One polygon for each site, with its row and `site`, `cell_area` and `duplicate_of`.
    pub fn cells(sites: &'a Sites, diagram: &'a Diagram, cells: &'a Cells) -> Self {
        let geometry = |site| match cells.polygon(site) {
            [] => Geometry::Empty,
            corners => Geometry::Polygon(corners.into()),
        };
        let neighbours = |site| {
            let is_first = diagram.cell_of(site) == site;
            if is_first { diagram.cell(site).neighbours().collect() } else { Vec::new() }
        };
        let layer = Self {
            table: Some(&sites.table),
            neighbours: Some(Box::new(neighbours)),
            frame: Some(cells.rect()),
            ..Self::new(sites, cells.len(), geometry)
        };
        layer
            .with_column("site", |site| Value::Integer(sites.row_of(site)))
            .with_column("cell_area", |site| Value::Number(cells.area(site)))
            .with_column("duplicate_of", |site| match diagram.cell_of(site) {
                first if first == site => Value::Absent,
                first => Value::Integer(sites.row_of(first)),
            })
    }

    /// One line for each edge that meets the box, with its `left_site` and `right_site`.
    pub fn edges(sites: &'a Sites, diagram: &Diagram, rect: &Rect) -> Self {
        let line = |(pair, segment): (_, Segment)| (pair, [segment.start, segment.end]);
        let (pairs, lines): (Vec<_>, Vec<_>) = diagram.segments(rect).into_iter().map(line).unzip();
        let layer = Self::new(sites, lines.len(), move |edge| Geometry::Line(lines[edge]));
        Self { frame: Some(*rect), ..layer }.with_rows(sites, ["left_site", "right_site"], pairs)
    }

    /// The Delaunay triangles, with `site_a`, `site_b` and `site_c` counter-clockwise.
    pub fn triangles(sites: &'a Sites, diagram: &Diagram) -> Self {
        let triangles: Arc<[[usize; 3]]> = diagram.triangles().into();
        let shared = Arc::clone(&triangles);
        Self::new(sites, triangles.len(), move |triangle| outline(sites, &shared[triangle]))
            .with_rows(sites, ["site_a", "site_b", "site_c"], triangles)
    }

    /// The convex hull from the sites at its corners, with `corners` and `area`.
    ///
    /// It is one polygon, one line or one point, or no feature if there are no sites.
    pub fn hull(sites: &'a Sites, corners: &'a [usize]) -> Self {
        let area = |_| match outline(sites, corners) {
            Geometry::Polygon(corners) => Value::Number(Polygon::new(corners).area()),
            _ => Value::Number(0.0),
        };
        Self::new(sites, corners.len().min(1), |_| outline(sites, corners))
            .with_column("corners", |_| Value::Integer(corners.len()))
            .with_column("area", area)
    }

    /// The number of features.
    pub fn feature_count(&self) -> usize {
        self.len
    }

    fn new(
        sites: &'a Sites,
        len: usize,
        geometry: impl Fn(usize) -> Geometry<'a> + Send + Sync + 'a,
    ) -> Self {
        Self {
            len,
            geometry: Box::new(geometry),
            table: None,
            computed: Vec::new(),
            neighbours: None,
            sites: sites.points(),
            frame: None,
            crs: sites.crs.as_deref(),
        }
    }

    fn with_column(
        mut self,
        name: &str,
        value: impl Fn(usize) -> Value + Send + Sync + 'a,
    ) -> Self {
        self.computed.push((self.free_name(name), Box::new(value)));
        self
    }

    /// Adds a column for each of the `N` sites that a feature has.
    fn with_rows<const N: usize>(
        mut self,
        sites: &'a Sites,
        names: [&str; N],
        groups: impl Into<Arc<[[usize; N]]>>,
    ) -> Self {
        let groups = groups.into();
        for (place, name) in names.into_iter().enumerate() {
            let groups = Arc::clone(&groups);
            self =
                self.with_column(name, move |at| Value::Integer(sites.row_of(groups[at][place])));
        }
        self
    }

    pub(crate) fn user_columns(&self) -> &[Column] {
        self.table.map_or(&[], |table| &table.columns)
    }

    pub(crate) fn user_row(&self, feature: usize) -> impl Iterator<Item = &str> {
        self.table.into_iter().flat_map(move |table| table.row(feature))
    }

    /// The fields that a feature has, each with the index of its column.
    pub(crate) fn user_fields(&self, feature: usize) -> impl Iterator<Item = (usize, Field<'_>)> {
        self.table.into_iter().flat_map(move |table| table.fields(feature))
    }

    /// The user's columns and then ours.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let users = self.user_columns().iter().map(|column| column.name.as_str());
        users.chain(self.computed.iter().map(|(name, _)| name.as_str()))
    }

    /// `name`, with a suffix if a column has it already.
    pub(crate) fn free_name(&self, name: &str) -> String {
        let mut taken = Names::default();
        for name in self.names() {
            taken.claim(name);
        }
        taken.claim(name)
    }
}

impl fmt::Debug for Layer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns: Vec<&str> = self.names().collect();
        f.debug_struct("Layer").field("features", &self.len).field("columns", &columns).finish()
    }
}

fn outline(sites: &Sites, corners: &[usize]) -> Geometry<'static> {
    let corners: Vec<Point> = corners.iter().map(|&site| sites.points()[site].into()).collect();
    match corners[..] {
        [] => Geometry::Empty,
        [only] => Geometry::Point(only),
        [start, end] => Geometry::Line([start, end]),
        _ => Geometry::Polygon(corners.into()),
    }
}
