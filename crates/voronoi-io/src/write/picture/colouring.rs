//! Colours for a map, no two neighbours alike.

pub(super) const COLOURS: usize = 8;

/// A colour below [`COLOURS`] for each node of a planar graph.
///
/// A planar graph always has a node with at most five neighbours. So nodes with fewer neighbours
/// than colours can be peeled off until none is left, and put back in reverse each finds a colour
/// that is free.
pub(super) fn colour(neighbours: &[Vec<usize>]) -> Vec<u8> {
    let len = neighbours.len();
    let mut degrees: Vec<usize> = (0..len).map(|node| neighbours[node].len()).collect();
    let mut peeled: Vec<usize> = (0..len).filter(|&node| degrees[node] < COLOURS).collect();
    let mut next = 0;
    while let Some(&node) = peeled.get(next) {
        for neighbour in neighbours[node].iter().copied() {
            degrees[neighbour] -= 1;
            if degrees[neighbour] == COLOURS - 1 {
                peeled.push(neighbour);
            }
        }
        next += 1;
    }

    // Cells that are in several pieces need not make a planar graph, so some may be left.
    peeled.extend((0..len).filter(|&node| degrees[node] >= COLOURS));
    let mut colours = vec![u8::MAX; len];
    for &node in peeled.iter().rev() {
        let taken: Vec<u8> = neighbours[node].iter().map(|&other| colours[other]).collect();
        let free: Vec<u8> = (0..COLOURS as u8).filter(|colour| !taken.contains(colour)).collect();
        // Fibonacci hashing spreads the colours evenly, without the stripes of taking turns.
        let scattered = (node as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
        colours[node] = free.get(scattered as usize % free.len().max(1)).copied().unwrap_or(0);
    }
    colours
}
