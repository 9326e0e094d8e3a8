//! The commands that hold a second file against the sites.

use voronoi::io::{Features, Format, Layer, Polygons, Reader, Rows};
use voronoi::{Demand, Error, Region};

use crate::arguments::{Catchment, Clipped, Nearest, PointColumns};
use crate::messages::{Failure, Messages};
use crate::run::Run;
use crate::source::{Source, reader};
use crate::study::Study;

pub(super) fn nearest(call: &Nearest, messages: &Messages) -> Result<(), Failure> {
    let Nearest { clipped: Clipped { area, distance, features }, points, columns } = call;
    let inputs = [&area.clip, &Some(points.clone())];
    let (run, writer) = Run::for_features(features, Format::Csv, &inputs, messages)?;
    let (study, source) = (run.study(distance)?, Source::new(points));
    let mut points = source.read(|input| second_reader(&run, columns).read(input))?;
    study.check_points(&source, &mut points)?;
    let (region, partition) = (study.region(area)?, study.partition()?);

    messages.expect(points.points().len());
    messages.step("searching");
    let nearest = run.check(partition.nearest(points.points()))?;
    let is_inside = region.map(|region| partition.contains(&region, points.points()));
    let is_inside = run.check(is_inside.transpose())?.unwrap_or_default();
    let outside = is_inside.iter().filter(|&&is_inside| !is_inside).count();
    if outside > 0 {
        let count = nearest.len();
        messages.warn(format_args!("{source}: {outside} of {count} points are outside the region"));
    }
    let answer = |point: usize| (nearest[point].site, nearest[point].distance);
    run.write_layer(
        writer,
        &Layer::nearest(&study.sites, &points, answer).on_globe(study.is_on_globe),
    )
}

pub(super) fn catchment(call: &Catchment, messages: &Messages) -> Result<(), Failure> {
    let Catchment { sum, per, clipped: Clipped { area, distance, features }, demand, columns } =
        call;
    let inputs = [&area.clip, &Some(demand.clone())];
    let (run, writer) = Run::for_features(features, Format::GeoJson, &inputs, messages)?;
    let (study, source) = (run.study(distance)?, Source::new(demand));
    let divisors = per.as_ref().map(|column| study.sites.numbers(column)).transpose();
    let divisors = divisors.map_err(|error| run.source.failure(error))?;
    let mut file = source.read(|input| second_reader(&run, columns).read_features(input))?;
    let polygons;
    let (demand, amounts, count, noun) = match &mut file {
        Features::Points(rows) => {
            study.check_points(&source, rows)?;
            (
                Demand::Points(rows.points()),
                amounts(rows, sum, &source)?,
                rows.points().len(),
                "points",
            )
        }
        Features::Polygons(rows) => {
            study.check_polygons(&source, rows)?;
            polygons = repaired(rows, &source, messages)?;
            (Demand::Polygons(&polygons), amounts(rows, sum, &source)?, polygons.len(), "polygons")
        }
    };
    let (region, partition) = (study.region(area)?, study.partition()?);

    messages.expect(count);
    messages.step("sharing the demand");
    let catchments =
        run.check(partition.catchments(demand, amounts.as_deref(), region.as_ref()))?;
    let (totals, outside) = (&catchments.totals, catchments.outside);
    if !totals.iter().all(|total| total.is_finite()) {
        return Err(source.failure("the amounts add up to more than a number can hold"));
    }
    if catchments.outside_count > 0 {
        let (some, part) =
            (catchments.outside_count, if noun == "points" { "" } else { " in whole or part" });
        messages.warn(format_args!(
            "{source}: {some} of {count} {noun} are outside the region{part}; a demand of {outside} is not counted"
        ));
    }

    let region = region.unwrap_or_else(|| partition.around().into());
    let tiling = run.check(partition.cells(&region))?;
    let layer = Layer::cells(&study.sites, &tiling, |site| partition.cell_of(site));
    let layer = layer.with_numbers("demand", totals).framed(&region).on_globe(study.is_on_globe);
    let title = sum.as_deref().unwrap_or(noun);
    let Some((per, divisors)) = per.as_ref().zip(divisors) else {
        return run.write_layer(writer, &layer.shaded(&format!("{title} in each cell"), totals));
    };
    let ratios = ratios(totals, &divisors, &study, per);
    let title = format!("{title} per {per}");
    run.write_layer(writer, &layer.with_numbers("demand_per", &ratios).shaded(&title, &ratios))
}

fn second_reader(run: &Run, PointColumns { points_x, points_y }: &PointColumns) -> Reader {
    let options = &run.job.reading;
    match (points_x, points_y) {
        (None, None) => reader(options, [&options.x, &options.y]).or_usual(true),
        _ => reader(options, [points_x, points_y]),
    }
}

fn amounts<G>(
    rows: &Rows<G>,
    column: &Option<String>,
    source: &Source,
) -> Result<Option<Vec<f64>>, Failure> {
    column
        .as_ref()
        .map(|column| rows.amounts(column))
        .transpose()
        .map_err(|error| source.failure(error))
}

fn repaired(rows: &Polygons, source: &Source, messages: &Messages) -> Result<Vec<Region>, Failure> {
    let region = |(row, shape): (usize, &Vec<_>)| {
        Region::new(shape).map_err(|error| match error {
            Error::EmptyRegion => {
                format!("{}: the polygon has no area to share its demand by", rows.place_of(row))
            }
            error => format!("{}: {error}", rows.place_of(row)),
        })
    };
    let regions: Result<Vec<Region>, String> =
        rows.shapes().iter().enumerate().map(region).collect();
    let regions = regions.map_err(|fault| source.failure(fault))?;
    let flaws = regions
        .iter()
        .enumerate()
        .flat_map(|(row, it)| it.flaws().iter().map(move |flaw| (row, flaw)));
    messages.warn_of_each(
        source,
        flaws.map(|(row, flaw)| format!("{}: repaired {flaw}", rows.place_of(row))),
    );
    Ok(regions)
}

fn ratios(totals: &[f64], divisors: &[f64], study: &Study, column: &str) -> Vec<f64> {
    let zeros = (0..divisors.len()).filter(|&site| divisors[site] == 0.0);
    let warning = |site| {
        format!("{}: column {column:?} is 0, so demand_per is null", study.sites.place_of(site))
    };
    study.run.messages.warn_of_each(&study.run.source, zeros.map(warning));
    totals.iter().zip(divisors).map(|(total, divisor)| total / divisor).collect()
}
