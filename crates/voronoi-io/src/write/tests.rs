use serde_json::{Value, json};
use voronoi_delaunay::Triangulation;
use voronoi_diagram::Diagram;
use voronoi_geom::Rect;

use super::*;
use crate::{Reader, Sites};

fn build(file: &str) -> (Sites, Diagram) {
    let sites = Reader::new().read(file.as_bytes()).unwrap();
    let diagram = Triangulation::new(sites.points()).unwrap().into_diagram();
    (sites, diagram)
}

fn cells_with(writer: Writer<'_>, file: &str) -> Vec<u8> {
    let (sites, diagram) = build(file);
    let cells = diagram.clip(&Rect::around(sites.points().iter().copied())).into();
    let mut out = Vec::new();
    writer.write(&Layer::cells(&sites, &cells, |site| diagram.cell_of(site)), &mut out).unwrap();
    out
}

fn cells(format: Format, file: &str) -> String {
    String::from_utf8(cells_with(Writer::new(format), file)).unwrap()
}

fn properties(file: &str) -> Vec<Value> {
    let json: Value = serde_json::from_str(&cells(Format::GeoJson, file)).unwrap();
    let features = json["features"].as_array().unwrap();
    features.iter().map(|feature| feature["properties"].clone()).collect()
}

fn table(sites: impl IntoIterator<Item = [f64; 2]>) -> String {
    sites.into_iter().fold("x,y\n".to_owned(), |file, [x, y]| file + &format!("{x:e},{y:e}\n"))
}

#[test]
fn properties_keep_their_type_and_their_name() {
    let file = "Site,code,n,x,y\n\"a\"\"\\\n\x01ż\",007,3,0,0\nb,1,,10,0\nc,0E8,2.5,-0.0,+0\n";
    let rows = properties(file);
    assert_eq!(
        rows[0],
        json!({"Site": "a\"\\\n\x01ż", "code": "007", "n": 3, "x": 0, "y": 0,
               "site_2": 0, "cell_area": 12})
    );
    assert_eq!([&rows[1]["code"], &rows[1]["n"]], [&json!("1"), &Value::Null]);
    assert_eq!([&rows[2]["duplicate_of"], &rows[2]["cell_area"]], [0, 0]);
}

#[test]
fn an_area_beyond_doubles_is_null() {
    assert_eq!(properties("x,y\n0,0\n1e200,1e200\n")[0].get("cell_area"), Some(&Value::Null));
}

#[test]
fn csv_holds_no_formula() {
    let file = "=a,b,c,d,e,wkt,x,y\n=1+1,@A1,-2+3,-2.5e3,\" =\"\"x\"\"\",\"a;=b\",-1,-1\n";
    let csv = cells(Format::Csv, file);
    let (header, row) = csv.split_once('\n').unwrap();
    assert_eq!(header, "'=a,b,c,d,e,wkt,x,y,site,cell_area,duplicate_of,wkt_2");
    assert!(row.starts_with("'=1+1,'@A1,'-2+3,-2.5e3,\"' =\"\"x\"\"\",\"a;=b\",-1,-1,0,"), "{row}");
}

#[test]
fn batches_keep_their_order_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(3);
    let len = 2 * CHUNK * CHUNKS_PER_BATCH + 7;
    let file = table((0..len).map(|_| [random.f64(), random.f64()]));
    let [one, three] =
        [1, 3].map(|count| cells_with(Writer::new(Format::Csv).threads(count), &file));
    assert!(one == three);
    let csv = String::from_utf8(one).unwrap();
    let sites = csv.lines().skip(1).map(|row| row.split(',').nth(2).unwrap().parse());
    assert!(sites.eq((0..len).map(Ok)));
}

#[test]
fn neighbours_differ_in_colour() {
    let mut random = fastrand::Rng::with_seed(5);
    let wheel = (0..200).map(|step| f64::from(step).sin_cos().into()).chain([[0.0, 0.0]]);
    for file in [table(wheel), table((0..3000).map(|_| [random.f64(), random.f64()]))] {
        let svg = cells(Format::Svg, &file);
        let fills: Vec<&str> = svg.split("<path fill=\"#").skip(1).map(|rest| &rest[..6]).collect();
        let (_, diagram) = build(&file);
        assert_eq!(fills.len(), diagram.site_count());
        let shown = diagram.segments(&Rect::around(diagram.sites()));
        assert!(shown.into_iter().all(|([a, b], _)| fills[a] != fills[b]));
    }
}

#[test]
fn a_picture_is_the_same_at_any_scale_and_has_y_up() {
    let picture = |scale: f64, offset: f64| {
        let sites = [[-5.0, -5.0], [5.0, -3.0], [-1.0, 5.0], [1.0, 0.0]];
        cells(Format::Svg, &table(sites.map(|site| site.map(|at: f64| at * scale + offset))))
    };
    let plain = picture(1.0, 0.0);
    assert!(plain.contains(r#"<circle cx="91.67" cy="908.33""#), "{plain}");
    for (scale, offset) in [(1e-200, 0.0), (1e-310, 0.0), (1e150, 0.0), (1.7e307, 0.0), (1.0, 1e9)]
    {
        assert_eq!(picture(scale, offset), plain, "{scale:e} {offset:e}");
    }
}

#[cfg(feature = "png")]
#[test]
fn a_png_shows_cells_and_sites() {
    let png = cells_with(Writer::new(Format::Png).size(1000), "x,y\n0,0\n10,10\n");
    let pixmap = resvg::tiny_skia::Pixmap::decode_png(&png).unwrap();
    assert_eq!([pixmap.width(), pixmap.height()], [1000, 1000]);
    let at = |x, y| pixmap.pixel(x, y).unwrap();
    assert!(at(91, 908).red() < 64 && at(908, 91).red() < 64);
    assert_eq!(at(200, 800), at(300, 600));
    assert_ne!(at(200, 800), at(800, 200));
}

#[test]
fn a_picture_that_is_too_large_is_refused() {
    let (sites, _) = build("x,y\n0,0\n");
    let result =
        Writer::new(Format::Svg).size(10_001).write(&Layer::hull(&sites, &[0]), io::sink());
    assert_eq!(result.unwrap_err().kind(), io::ErrorKind::InvalidInput);
}

#[test]
fn features_keep_their_properties_and_their_id() {
    let file = r#"{"type": "Feature", "id": "a",
        "geometry": {"type": "Point", "coordinates": [0, 0]},
        "properties": {"id": 12345678901234567890123, "code": "7", "Code": 1.10, "site": true}}
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 0]},
        "properties": {"tags": {"a b": [1,
            "\" c"]}, "code": null, "f": "=\u017c"}}"#;
    let json = cells(Format::GeoJson, file);
    for expected in [
        r#""id":"a","properties":{"id":12345678901234567890123,"code":"7","#,
        r#""Code":1.10,"site":true,"site_2":0,"#,
        r#""Feature","properties":{"tags":{"a b":[1,"\" c"]},"code":null,"f":"=ż","site_2":1,"#,
    ] {
        assert!(json.contains(expected), "{json}");
    }
    let csv = cells(Format::Csv, file);
    let starts = [
        "id_2,id,code,Code,site,tags,f,site_2,",
        "a,12345678901234567890123,7,1.10,true,,,0,",
        r#",,,,,"{""a b"":[1,""\"" c""]}",'=ż,1,"#,
    ];
    assert_eq!(csv.lines().count(), 3);
    assert!(csv.lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{csv}");
}

#[test]
fn thousands_do_not_become_decimals() {
    let row = &properties("x;y;people;share\n0,5;0;1.234;0.5\n")[0];
    assert_eq!([&row["people"], &row["share"]], [&json!("1.234"), &json!(0.5)]);
}

#[test]
fn every_layer_carries_the_crs() {
    let named = |name| json!({"type": "name", "properties": {"name": name}});
    let file = |name| {
        let features = [json!({"type": "Point", "coordinates": [1, 2]})];
        format!(
            "{:#}",
            json!({"type": "FeatureCollection", "crs": named(name), "features": features})
        )
    };
    for (file, crs) in [
        (file("EPSG:2180"), named("EPSG:2180")),
        (file("urn:ogc:def:crs:OGC:1.3:CRS84"), Value::Null),
        ("SRID=27700;POINT (1 2)".to_owned(), named("urn:ogc:def:crs:EPSG::27700")),
        ("SRID=4326;POINT (1 2)".to_owned(), Value::Null),
    ] {
        let (sites, diagram) = build(&file);
        let cells = diagram.clip(&Rect::around(sites.points().iter().copied())).into();
        for layer in [
            Layer::cells(&sites, &cells, |site| site),
            Layer::edges(&sites, &cells.borders()),
            Layer::triangles(&sites, &diagram.triangles(), false),
            Layer::hull(&sites, &[0]),
        ] {
            let mut out = Vec::new();
            Writer::new(Format::GeoJson).write(&layer, &mut out).unwrap();
            assert_eq!(serde_json::from_slice::<Value>(&out).unwrap()["crs"], crs, "{file}");
        }
    }
}
