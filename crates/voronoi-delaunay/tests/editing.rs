//! After any edits, an editable diagram is a fresh build of its sites, and lookups are a brute force.

use std::f64::consts::TAU;

use fastrand::Rng;
use voronoi_delaunay::{EditError, EditableDiagram, Error, Point, SiteKey, diagram};
use voronoi_geom::BigInt;

type Family = fn(&mut Rng) -> [f64; 2];

fn whole(rng: &mut Rng, reach: i32) -> f64 {
    f64::from(rng.i32(-reach..=reach))
}

fn signed(rng: &mut Rng, sizes: &[f64]) -> f64 {
    sizes[rng.usize(..sizes.len())] * if rng.bool() { 1.0 } else { -1.0 }
}

fn on_ring(rng: &mut Rng) -> [f64; 2] {
    let pairs = [[0.0, 65.0], [16.0, 63.0], [25.0, 60.0], [33.0, 56.0], [39.0, 52.0]];
    let mut pair = pairs[rng.usize(..pairs.len())].map(|size| signed(rng, &[size]));
    rng.shuffle(&mut pair);
    pair
}

fn on_line(rng: &mut Rng) -> [f64; 2] {
    let step = whole(rng, 20);
    [2.0 * step, -3.0 * step]
}

fn round(turns: f64) -> [f64; 2] {
    (turns * TAU).sin_cos().into()
}

const FAMILIES: [Family; 13] = [
    |rng| [rng.f64(), rng.f64()],
    |rng| [whole(rng, 3), whole(rng, 3)],
    |rng| [whole(rng, 12), whole(rng, 1)],
    |rng| [signed(rng, &[0.0, 1.0]), signed(rng, &[0.0])],
    |rng| [0.1 * whole(rng, 4), 1e9 + 0.1 * whole(rng, 4)],
    |rng| [5e-324 * whole(rng, 3), 5e-324 * whole(rng, 3)],
    |rng| [(); 2].map(|()| signed(rng, &[0.0, 5e-324, 1e-200, 1.0, 1e200, f64::MAX])),
    on_ring,
    |rng| if rng.u8(..8) == 0 { [whole(rng, 1), 0.0] } else { on_ring(rng) },
    |rng| if rng.u8(..12) == 0 { [0.0, 0.0] } else { round(whole(rng, 24) / 48.0) },
    on_line,
    |rng| if rng.u8(..12) == 0 { [whole(rng, 9), whole(rng, 9)] } else { on_line(rng) },
    |rng| on_line(rng).map(|coordinate| 0.1 * coordinate),
];

/// The squared distance, in units of the smallest double squared.
fn distance(a: Point, b: Point) -> BigInt {
    let exact = |value: f64| {
        let (exponent, fraction) = (value.to_bits() >> 52 & 0x7ff, value.to_bits() % (1 << 52));
        let size = BigInt::from(fraction | exponent.min(1) << 52) << exponent.saturating_sub(1);
        if value < 0.0 { -size } else { size }
    };
    (exact(a.x) - exact(b.x)).pow(2) + (exact(a.y) - exact(b.y)).pow(2)
}

fn bits(point: Point) -> [u64; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}

/// Compares the whole of `edited` with a fresh build of `live`, which is in order of insertion.
fn check(edited: &EditableDiagram, live: &[(SiteKey, Point)]) {
    let (keys, points): (Vec<_>, Vec<_>) = live.iter().copied().unzip();
    let fresh = diagram(&points).unwrap();
    assert_eq!((edited.site_count(), &edited.keys()), (keys.len(), &keys));
    assert_eq!(edited.to_diagram(), fresh);
    for (index, &(key, point)) in live.iter().enumerate() {
        let (cell, expected) = (edited.cell(key).unwrap(), fresh.cell(index));
        assert_eq!(edited.site(key).map(bits), Some(bits(point)));
        assert_eq!(cell.key(), keys[expected.index()]);
        assert_eq!(bits(cell.site()), bits(points[expected.index()]));
        assert_eq!(edited.cell_with_site(point).unwrap().key(), cell.key());
        assert_eq!(cell.is_bounded(), expected.is_bounded(), "{edited:?}");
        assert!(cell.neighbours().eq(expected.neighbours().map(|other| keys[other])), "{edited:?}");
        let vertices = expected.vertices().map(|vertex| bits(*vertex.position()));
        assert!(cell.vertices().map(bits).eq(vertices), "{edited:?}");
    }
}

fn check_lookup(edited: &EditableDiagram, live: &[(SiteKey, Point)], point: Point) {
    let nearest = live.iter().min_by_key(|&&(_, site)| distance(site, point));
    let found = edited.cell_containing(point).map(|cell| cell.key());
    assert_eq!(found, nearest.map(|&(key, _)| key), "{point} in {edited:?}");
    let is_site = live.iter().any(|&(_, site)| site == point);
    assert_eq!(edited.cell_with_site(point).is_some(), is_site);
}

fn loaded(sites: &[[f64; 2]]) -> (EditableDiagram, Vec<(SiteKey, Point)>) {
    let edited = EditableDiagram::from_sites(sites).unwrap();
    let live = edited.keys().into_iter().zip(sites.iter().map(Point::from)).collect();
    (edited, live)
}

/// Edits at random while the number of sites drifts to each of `sizes` in turn.
fn wander(seed: u64, family: Family, sizes: [usize; 4], check_one_in: u32) {
    let rng = &mut Rng::with_seed(seed);
    let (mut edited, mut live) = loaded(&Vec::from_iter((0..sizes[0]).map(|_| family(rng))));
    check(&edited, &live);
    for size in sizes {
        while live.len() != size {
            let (point, at) = (Point::from(family(rng)), rng.usize(..live.len().max(1)));
            if !live.is_empty() && rng.u8(..4) == 0 {
                assert_eq!(edited.move_site(live[at].0, point), Ok(live[at].1));
                live[at].1 = point;
            } else if live.is_empty() || (live.len() < size) == (rng.u8(..4) > 0) {
                live.push((edited.insert(point).unwrap(), point));
            } else {
                let (key, site) = live.remove(at);
                assert_eq!(edited.remove(key), Ok(site));
            }
            if rng.u32(..check_one_in) == 0 {
                check(&edited, &live);
                // Midpoints lie on edges and vertices, and the origin is the centre of the rings.
                let queries = [point, point.midpoint(family(rng).into()), Point::default()];
                check_lookup(&edited, &live, queries[rng.usize(..3)]);
            }
        }
    }
}

#[test]
fn every_edit_of_a_few_sites_leaves_a_fresh_build() {
    for (seed, &family) in (0..4 * FAMILIES.len()).zip(FAMILIES.iter().cycle()) {
        wander(seed as u64, family, [seed % 11, 20, 0, 6], 1);
    }
}

#[test]
fn edits_through_several_layers_leave_a_fresh_build() {
    for (seed, family) in (0..).zip(FAMILIES) {
        wander(seed, family, [200, 400, 0, 100], 150);
    }
    wander(0, |rng| [whole(rng, 30), whole(rng, 30)], [2000, 3000, 0, 500], 1500);
}

#[test]
fn a_site_with_very_many_neighbours_goes_and_comes_back() {
    let shapes: [Family; 2] = [|rng| round(rng.f64()), |rng| [rng.f64() - 0.5, 1.0]];
    for shape in shapes {
        let rng = &mut Rng::with_seed(1);
        let mut sites: Vec<_> = (0..20_000).map(|_| shape(rng)).collect();
        let mut edited = EditableDiagram::from_sites(&sites).unwrap();
        let hub = edited.insert([0.0, 0.0]).unwrap();
        assert!(edited.cell(hub).unwrap().neighbours().count() > 19_000);
        edited.remove(hub).unwrap();
        assert!(edited.to_diagram() == diagram(&sites).unwrap());
        sites.push([0.0, 0.5]);
        edited.insert([0.0, 0.5]).unwrap();
        assert!(edited.to_diagram() == diagram(&sites).unwrap());
    }
}

#[test]
fn a_long_row_grows_in_sorted_and_in_random_order() {
    let sorted: Vec<_> = (0..20_000).map(|step| [f64::from(step); 2]).collect();
    let mut shuffled = sorted.clone();
    Rng::with_seed(2).shuffle(&mut shuffled);
    for sites in [sorted, shuffled] {
        let mut edited = EditableDiagram::new();
        for site in &sites {
            edited.insert(site).unwrap();
        }
        assert!(edited.to_diagram() == diagram(&sites).unwrap());
    }
}

#[test]
fn refused_edits_say_why_and_change_nothing() {
    let (mut edited, mut live) = loaded(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    let (gone, point) = live.remove(1);
    edited.remove(gone).unwrap();
    live.push((edited.insert(point).unwrap(), point));
    for stale in [gone, SiteKey::default()] {
        assert_eq!(edited.remove(stale), Err(EditError::StaleKey(stale)));
        assert_eq!(edited.move_site(stale, [5.0, 5.0]), Err(EditError::StaleKey(stale)));
        assert!(edited.site(stale).is_none() && edited.cell(stale).is_none());
    }
    for bad in [[f64::NAN, 0.0], [f64::INFINITY; 2], [0.0, f64::NEG_INFINITY]] {
        let message = format!("a site cannot be at {}, which is not finite", Point::from(bad));
        assert_eq!(edited.insert(bad).unwrap_err().to_string(), message);
        assert_eq!(edited.move_site(live[0].0, bad).unwrap_err().to_string(), message);
        assert!(edited.cell_containing(bad).is_none() && edited.cell_with_site(bad).is_none());
        let refused = EditableDiagram::from_sites(&[[0.0, 0.0], bad]);
        assert!(matches!(refused, Err(Error::NonFiniteSite { index: 1, .. })));
    }
    check(&edited, &live);
}

#[test]
fn many_threads_read_at_once() {
    let rng = &mut Rng::with_seed(3);
    let (edited, live) = &loaded(&Vec::from_iter((0..100).map(|_| [rng.f64(), rng.f64()])));
    std::thread::scope(|scope| {
        for corner in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]] {
            scope.spawn(move || check_lookup(edited, live, corner.into()));
        }
    });
}
