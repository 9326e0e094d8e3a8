//! Each command: check the call, read, build, write.

use std::io::{self, Write};

use voronoi::io::{Format, Layer, Reader, Sites, Writer, write_diagram, write_exact_diagram};
use voronoi::{Builder, Diagram, Rect};

use crate::arguments::{Clipped, Command, Features, Job, Unclipped};
use crate::destination::Destination;
use crate::messages::{Failure, Messages};
use crate::source::Source;

/// Half-plane intersection takes n² log₂ n steps, at about these rates a second.
const HALF_PLANE_RATE: f64 = 1e8;
const EXACT_HALF_PLANE_RATE: f64 = 2e7;

pub(crate) fn run(command: &Command, messages: &Messages) -> Result<(), Failure> {
    match command {
        Command::Cells(Clipped { bbox, features }) => {
            let (run, writer) = Run::for_features(features, messages)?;
            let sites = run.read()?;
            let diagram = run.build(&sites)?;
            messages.step("clipping");
            let cells = diagram.clip(&box_for(*bbox, &sites));
            run.write_layer(writer, &Layer::cells(&sites, &diagram, &cells))
        }
        Command::Edges(Clipped { bbox, features }) => {
            let (run, writer) = Run::for_features(features, messages)?;
            let sites = run.read()?;
            let layer = Layer::edges(&sites, &run.build(&sites)?, &box_for(*bbox, &sites));
            run.write_layer(writer, &layer)
        }
        Command::Triangles(features) => {
            let (run, writer) = Run::for_features(features, messages)?;
            let sites = run.read()?;
            let layer = Layer::triangles(&sites, &run.build(&sites)?);
            run.write_layer(writer, &layer)
        }
        Command::Hull(features) => {
            let (run, writer) = Run::for_features(features, messages)?;
            let sites = run.read()?;
            let corners = run.check(voronoi::convex_hull(sites.points()))?;
            run.write_layer(writer, &Layer::hull(&sites, &corners))
        }
        Command::Diagram(call) => diagram(call, messages),
    }
}

fn diagram(
    Unclipped { exact, format, job }: &Unclipped,
    messages: &Messages,
) -> Result<(), Failure> {
    if let (None, Some(extension)) = (format, extension(job))
        && !extension.eq_ignore_ascii_case("json")
    {
        return Err(Failure::Call(format!(
            "`diagram` writes only JSON, not .{extension}; end the name in .json, \
             give --format json, or use `cells` or `edges`"
        )));
    }
    let run = Run::new(job, messages)?;
    if *exact {
        let sites = run.source.read(&job.reading, Reader::read_exact, messages)?;
        let builder = run.builder(sites.points().len(), EXACT_HALF_PLANE_RATE);
        let diagram = run.check(builder.build_exact(sites.points()))?;
        messages.step("writing");
        run.write(|out| write_exact_diagram(&sites, &diagram, out))
    } else {
        let sites = run.read()?;
        let diagram = run.build(&sites)?;
        messages.step("writing");
        run.write(|out| write_diagram(&sites, &diagram, out))
    }
}

/// The steps that the commands share.
struct Run<'a> {
    job: &'a Job,
    source: Source<'a>,
    destination: Destination<'a>,
    messages: &'a Messages,
}

impl<'a> Run<'a> {
    fn new(job: &'a Job, messages: &'a Messages) -> Result<Self, Failure> {
        let source = Source::new(&job.sites);
        let destination = Destination::new(job.output.as_deref(), &source)?;
        Ok(Self { job, source, destination, messages })
    }

    fn for_features(
        Features { format, size, job }: &'a Features,
        messages: &'a Messages,
    ) -> Result<(Self, Writer<'a>), Failure> {
        let format = match (*format, extension(job)) {
            (Some(format), _) => format,
            (None, None) => Format::GeoJson,
            (None, Some(extension)) => Format::named(&extension).ok_or_else(|| {
                let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
                let names = names.join(", ");
                Failure::Call(format!("cannot write .{extension}; give --format, one of {names}"))
            })?,
        };
        let run = Self::new(job, messages)?;
        if format == Format::Png && run.destination.is_terminal() {
            return Err(Failure::Call("a terminal cannot show a PNG; give -o FILE".to_owned()));
        }
        let writer = Writer::new(format).threads(job.threads);
        Ok((run, size.map_or(writer, |size| writer.size(size))))
    }

    fn read(&self) -> Result<Sites, Failure> {
        self.source.read(&self.job.reading, Reader::read, self.messages)
    }

    fn build(&self, sites: &Sites) -> Result<Diagram, Failure> {
        self.check(self.builder(sites.points().len(), HALF_PLANE_RATE).build(sites.points()))
    }

    fn builder(&self, site_count: usize, half_plane_rate: f64) -> Builder {
        self.messages.step("building the diagram");
        let count = site_count as f64;
        let minutes = count * count * count.log2() / half_plane_rate / 60.0;
        if self.job.algorithm.name() == "half-planes" && minutes >= 1.0 {
            self.messages.warn(format_args!(
                "half-planes may take {minutes:.0} minutes or more for {site_count} sites; \
                 --algorithm auto gives the same result far sooner"
            ));
            self.messages.show_progress();
        }
        Builder::new().algorithm(self.job.algorithm).threads(self.job.threads)
    }

    fn check<T>(&self, result: Result<T, voronoi::Error>) -> Result<T, Failure> {
        result.map_err(|error| self.source.failure(error))
    }

    fn write_layer(&self, writer: Writer<'_>, layer: &Layer<'_>) -> Result<(), Failure> {
        let advance = self.messages.counted_step("writing", layer.feature_count());
        self.write(|out| writer.progress(&advance).write(layer, out))
    }

    fn write(
        &self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if self.destination.is_terminal() {
            self.messages.hide_progress();
        }
        self.destination.write(write)
    }
}

fn extension(job: &Job) -> Option<String> {
    Some(job.output.as_ref()?.extension()?.to_string_lossy().into_owned())
}

fn box_for(bbox: Option<Rect>, sites: &Sites) -> Rect {
    bbox.unwrap_or_else(|| Rect::around(sites.points().iter().copied()))
}
