//! The Voronoi diagram in cubic time: what is left of each bisector once every other site has
//! taken its share.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use super::plane::Vector;

/// For each edge, named by its left and right site (the lower first), its start and end. A vertex
/// is named by its sites in ascending order, and infinity by an empty list.
pub(crate) type Edges = BTreeMap<[usize; 2], [Vec<usize>; 2]>;

/// For each site, the first one that equals it.
pub(crate) fn first_occurrences(sites: &[Vector]) -> Vec<usize> {
    let mut seen = BTreeMap::new();
    sites.iter().enumerate().map(|(index, site)| *seen.entry(site).or_insert(index)).collect()
}

/// The sites that repeat no earlier one.
pub(crate) fn distinct(sites: &[Vector]) -> Vec<usize> {
    let firsts = first_occurrences(sites);
    (0..sites.len()).filter(|&site| firsts[site] == site).collect()
}

pub(crate) fn edges(sites: &[Vector]) -> Edges {
    let distinct = distinct(sites);
    let from = |site: usize| sites.iter().map(|other| other - &sites[site]).collect::<Vec<_>>();
    let mut edges = Edges::new();
    for (rank, &left) in distinct.iter().enumerate() {
        let sites = from(left);
        for &right in &distinct[rank + 1..] {
            if let Some(ends) = ends(&sites, &distinct, [left, right]) {
                edges.insert([left, right], ends);
            }
        }
    }
    edges
}

/// With the left site at the origin and the right one at r, the bisector is (r + t r⊥) / 2, and a
/// site s is as near as those two where t = s · (s - r) / (r × s). It takes all greater t if r × s
/// is positive and all lesser t if that is negative. If it is zero, s takes everything or nothing.
fn ends(sites: &[Vector], distinct: &[usize], pair: [usize; 2]) -> Option<[Vec<usize>; 2]> {
    let right = &sites[pair[1]];
    let (mut start, mut end) = (None, None);
    for &index in distinct.iter().filter(|index| !pair.contains(index)) {
        let site = &sites[index];
        let (dot, cross) = (site.dot(&(site - right)), right.cross(site));
        match cross.sign() {
            Sign::Plus => Limit::new(dot, cross, index).tighten(&mut end, Ordering::Less),
            Sign::Minus => Limit::new(-dot, -cross, index).tighten(&mut start, Ordering::Greater),
            Sign::NoSign if dot.is_negative() => return None,
            Sign::NoSign => {}
        }
        if start.as_ref().zip(end.as_ref()).is_some_and(|(start, end)| start.compare(end).is_ge()) {
            return None;
        }
    }
    Some([start, end].map(|limit| {
        let mut vertex = limit.map_or(Vec::new(), |limit| [&limit.sites[..], &pair].concat());
        vertex.sort_unstable();
        vertex
    }))
}

/// A value of t, and the sites that cut the bisector there.
struct Limit {
    numerator: BigInt,
    denominator: BigInt,
    sites: Vec<usize>,
}

impl Limit {
    fn new(numerator: BigInt, denominator: BigInt, site: usize) -> Self {
        Self { numerator, denominator, sites: vec![site] }
    }

    fn compare(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }

    fn tighten(self, limit: &mut Option<Self>, tighter: Ordering) {
        let Some(known) = limit else { return *limit = Some(self) };
        match self.compare(known) {
            Ordering::Equal => known.sites.extend(self.sites),
            order if order == tighter => *known = self,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edges_of(sites: &[[i32; 2]]) -> Vec<([usize; 2], [Vec<usize>; 2])> {
        let sites: Vec<_> = sites.iter().map(|&[x, y]| Vector::new(x, y)).collect();
        edges(&sites).into_iter().collect()
    }

    #[test]
    fn a_square_has_four_rays_from_one_vertex() {
        let (inward, outward) = ([vec![], vec![0, 1, 2, 3]], [vec![0, 1, 2, 3], vec![]]);
        assert_eq!(
            edges_of(&[[0, 0], [2, 0], [2, 2], [0, 2], [2, 0]]),
            [
                ([0, 1], inward.clone()),
                ([0, 3], outward),
                ([1, 2], inward.clone()),
                ([2, 3], inward)
            ]
        );
    }

    #[test]
    fn a_site_between_two_others_parts_them() {
        let line = [vec![], vec![]];
        assert_eq!(edges_of(&[[0, 0], [4, 2], [2, 1]]), [([0, 2], line.clone()), ([1, 2], line)]);
    }
}
