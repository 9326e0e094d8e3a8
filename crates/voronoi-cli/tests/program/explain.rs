//! `voronoi explain`. The page itself is tried by `cargo xtask browser`.

use crate::folder::Folder;
use crate::{CORNER, POLAND};

#[test]
fn pages_and_stills() {
    let folder = Folder::with(CORNER);
    let page = folder.text("explain -");
    assert!(page.contains("<title>Fortune") && !page.contains("http"));
    assert!(folder.text("explain - --algorithm bowyer-watson").contains("<title>Bowyer-Watson"));
    assert!(folder.text("explain - --step 1 --format svg").contains("Step 1. Site event: site 2"));
    folder.text("explain - --step 4 --size 300 -o frame.png");
    let png = folder.read("frame.png");
    assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &300u32.to_be_bytes()[..]));
}

#[test]
fn sites_are_named_by_their_rows() {
    let folder = Folder::with("x,y\n0,0\n?,1\n2,0\n");
    let call = "explain - --skip-invalid --algorithm half-planes --format svg --site";
    assert!(folder.run(&format!("{call} 2"), 0)[0].contains("The cell of site 2 is unbounded"));
    assert!(folder.run(&format!("{call} 1"), 2)[1].contains("no site in row 1"));
}

#[test]
fn refusals() {
    let folder = Folder::with(CORNER).and("poland.csv", POLAND);
    for (call, code, cause) in [
        (
            "poland.csv -o page.html",
            1,
            "3866 sites are too many to watch step by step; the limit is 1000",
        ),
        ("- --step 6 -o frame.svg", 2, "there is no step 6; they run from 0 to 5"),
        ("- -o page.pdf", 2, "html, svg or png, not .pdf"),
        ("- --site 1", 2, "only with --algorithm half-planes"),
    ] {
        assert!(folder.run(&format!("explain {call}"), code)[1].contains(cause), "{call}");
    }
    assert_eq!(folder.file_count(), 2);
}
