//! Files that do not quite go with the sites, and rows that are not what they seem.

use serde_json::json;

use crate::folder::{Folder, column};

fn in_system(code: u32) -> String {
    format!("SRID={code};MULTIPOINT (500000 400000, 510000 420000)")
}

#[test]
fn doubtful_pairs_get_their_cause() {
    let bay = "lon,lat\n-122.4,37.7\n-122.3,37.8\n";
    for (sites, points, code, cause) in [
        (&*in_system(2180), &*in_system(27700), 0, "in EPSG:27700 and the sites are in EPSG:2180"),
        ("lon,lat\n5,5\n40,50\n", "easting,northing\n10,20\n", 0, "the other projected"),
        (bay, "lon,lat\n37.7,-122.4\n37.8,-122.3\n", 1, "may be swapped"),
        ("x,y\n1,1\n2,2\n", "x,y\n5000,7000\n", 0, "one reference system?"),
    ] {
        let [_, messages] = Folder::with(sites).and("points", points).run("nearest - points", code);
        assert!(messages.contains(cause), "{messages}");
    }
}

#[test]
fn one_query_outside_the_sites_is_no_cause_for_doubt() {
    for (sites, point) in [
        ("x,y\n5,5\n", "x,y\n50,50\n"),
        ("x,y\n0,0\n9,9\n", "x,y\n20,3\n"),
        ("lon,lat\n21,52\n19,50\n", "lon,lat\n-122,38\n"),
    ] {
        assert_eq!(
            Folder::with(sites).and("point", point).text("nearest - point").lines().count(),
            2
        );
    }
}

#[test]
fn numbered_columns_hold_for_a_second_file_with_no_header() {
    let [table, _] = Folder::with("52,21\n50,19\n").run("nearest - sites.csv --x 2 --y 1", 0);
    assert!(table.ends_with("52,21,0,0\n50,19,1,0\n"), "{table}");
}

#[test]
fn rows_off_the_globe_can_be_skipped() {
    let folder =
        Folder::with("lon,lat,n\n10,10,a\n?,0,b\n999,999,c\n11,11,d\n12,-9999,e\n13,13,f\n");
    let [table, messages] = folder.run("nearest - sites.csv --skip-invalid", 0);
    assert_eq!(table, "lon,lat,n,site,distance\n10,10,a,0,0\n11,11,d,3,0\n13,13,f,5,0\n");
    assert!(
        messages.contains("skipped 2 rows off the globe, first line 4: latitude 999"),
        "{messages}"
    );
    Folder::with("lon,lat\n37,-122\n38,-121\n0,0\n").run("cells - --skip-invalid", 1);
}

#[test]
fn a_ring_that_jumps_the_antimeridian_gets_a_warning() {
    let folder = Folder::with("lon,lat\n175,5\n-175,5\n")
        .and("uncut.wkt", "POLYGON ((170 0, -170 0, -170 10, 170 10))")
        .and("band.wkt", "POLYGON ((-180 0, 180 0, 180 10, -180 10))");
    assert!(folder.run("cells - --clip uncut.wkt", 0)[1].contains("from longitude 170 to -170"));
    assert!(folder.text("cells - --clip band.wkt").contains("Polygon"));
}

#[test]
fn a_multipoint_shares_its_amount() {
    let homes = "wkt,n\n\"MULTIPOINT (0 0, 1 0, 8 0, 2 0)\",100\nPOINT (9 0),7\n";
    let cells = Folder::with("x,y\n0,0\n9,0\n")
        .and("homes.csv", homes)
        .json("catchment - homes.csv --sum n");
    assert_eq!(column(&cells, "demand"), json!([75, 32]));
}

#[test]
fn a_far_polygon_leaves_the_other_shares_alone() {
    let near = "wkt,a\n\"POLYGON ((2 2, 8 2, 8 8, 2 8))\",1000\n";
    let folder = Folder::with("x,y\n0,0\n10,3\n4,9\n")
        .and("near.csv", near)
        .and("both.csv", &format!("{near}\"POLYGON ((1e5 0, 100001 0, 100001 1))\",0\n"));
    let [near, both] = ["near", "both"].map(|file| {
        let cells = folder.json(&format!("catchment - {file}.csv --sum a --metric 4"));
        column(&cells, "demand")[0].as_f64().unwrap()
    });
    assert!((near - both).abs() < 0.1, "{near} and {both}");
}

#[test]
fn relax_moves_properties_that_repeat_the_geometry() {
    let feature = json!({
        "type": "Feature",
        "properties": {"lat": 1.0, "lon": 1.23},
        "geometry": {"type": "Point", "coordinates": [1.234, 1]},
    });
    let call = "relax - --space plane --bbox=0,0,4,6 --steps 1";
    assert_eq!(Folder::with(&feature.to_string()).text(call), "lat,lon\n3,2\n");
}
