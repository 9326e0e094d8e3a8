//! The unclipped diagram.

use voronoi::RationalPoint;
use voronoi::io::{Reader, write_diagram, write_exact_diagram};

use crate::arguments::Unclipped;
use crate::messages::{Failure, Messages};
use crate::run::Run;

pub(super) fn diagram(
    Unclipped { exact, format, job }: &Unclipped,
    messages: &Messages,
) -> Result<(), Failure> {
    if let (None, Some(extension)) = (format, job.extension())
        && !extension.eq_ignore_ascii_case("json")
    {
        return Err(Failure::Call(format!(
            "`diagram` writes only JSON, not .{extension}; end the name in .json, \
             give --format json, or use `cells` or `edges`"
        )));
    }
    let run = Run::new(job, &[], messages)?;
    if *exact {
        let sites = run.read_in_plane("`diagram`", Reader::read_exact)?;
        let builder = run.builder(|| RationalPoint::from_pairs(sites.points()).unwrap_or_default());
        let diagram = run.check(builder.build_exact(sites.points()))?;
        messages.step("writing");
        run.write(|out| write_exact_diagram(&sites, &diagram, out))
    } else {
        let sites = run.read_in_plane("`diagram`", Reader::read)?;
        let diagram = run.check(run.builder(|| sites.points().to_vec()).build(sites.points()))?;
        messages.step("writing");
        run.write(|out| write_diagram(&sites, &diagram, out))
    }
}
