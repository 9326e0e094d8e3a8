//! Rational sites that doubles cannot hold.

use fastrand::Rng;
use num_bigint::BigInt;
use voronoi::BigRational;

use super::one_in;
use super::sites::integer_figure;

/// A degenerate figure turned, scaled and shifted exactly, so that its ties survive, and then
/// perhaps disturbed by far less than a double can show. It may lie beyond the range of doubles.
pub fn awkward_fractions(seed: u64) -> Vec<[BigRational; 2]> {
    let rng = &mut Rng::with_seed(seed);
    let fraction = |rng: &mut Rng| BigRational::new(rng.i32(-9..=9).into(), rng.i32(1..=13).into());
    let power_of_ten = |exponent: i32| BigRational::from(BigInt::from(10)).pow(exponent);
    let [cos, sin, dx, dy] = [(); 4].map(|()| fraction(rng));
    let size = power_of_ten(if one_in(4, rng) { rng.i32(-40..-15) } else { 0 });
    let place = |site: &[i32; 2]| {
        let [x, y] = site.map(|value| &size * BigInt::from(value));
        [&cos * &x - &sin * &y + &dx, &sin * x + &cos * y + &dy]
    };
    let mut sites: Vec<_> = integer_figure(rng.usize(1..10), rng).iter().map(place).collect();

    let hair = size * power_of_ten(rng.i32(-45..-17));
    for _ in 0..rng.u32(..3) {
        let chosen = rng.usize(..sites.len());
        if rng.bool() {
            sites.push(sites[chosen].clone());
        }
        sites[chosen][rng.usize(..2)] += &hair * fraction(rng);
    }
    if one_in(12, rng) {
        let factor = power_of_ten([-400, -320, -160, 160, 308, 400][rng.usize(..6)]);
        sites.iter_mut().flatten().for_each(|value| *value *= &factor);
    }
    rng.shuffle(&mut sites);
    sites
}
