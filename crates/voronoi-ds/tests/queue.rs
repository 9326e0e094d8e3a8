//! The event queue against an unsorted list.

use voronoi_ds::{Error, EventQueue};

#[test]
fn agrees_with_a_list() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        // Events are indices into a table that the queue never sees, with many ties.
        let times: Vec<_> = (0..400).map(|_| rng.u64(0..=seed)).collect();
        let order = |a: &usize, b: &usize| times[*a].cmp(&times[*b]);
        let mut queue = EventQueue::new();
        let (mut pending, mut gone) = (Vec::new(), Vec::new());
        for event in 0..times.len() {
            match rng.u8(0..if event < 250 { 8 } else { 3 }) {
                0 if !pending.is_empty() => {
                    let (id, event) = pending.swap_remove(rng.usize(..pending.len()));
                    assert_eq!(queue.cancel_by(id, order), Ok(event));
                    gone.push(id);
                }
                0 | 1 => {
                    let top = queue.peek_id().zip(queue.peek().copied());
                    let least = pending.iter().map(|&(_, event)| times[event]).min();
                    assert_eq!(top.map(|(_, event)| times[event]), least);
                    assert_eq!(queue.pop_by(order), top.map(|(_, event)| event));
                    pending.retain(|&entry| Some(entry) != top);
                    gone.extend(top.map(|(id, _)| id));
                }
                _ => pending.push((queue.push_by(event, order), event)),
            }
            if let Some(&id) = rng.choice(&gone) {
                assert_eq!(queue.get(id), Err(Error::StaleEvent(id)));
                assert_eq!(queue.cancel_by(id, order), Err(Error::StaleEvent(id)));
            }
            let mut listed: Vec<_> = queue.iter().map(|(id, &event)| (id, event)).collect();
            listed.sort();
            pending.sort();
            assert_eq!(listed, pending);
            assert_eq!((queue.len(), queue.is_empty()), (pending.len(), pending.is_empty()));
        }
    }
}

#[test]
fn keeps_equal_events() {
    let mut queue = EventQueue::with_capacity(4);
    let [_, second, ..] = [5, 5, 1, 5].map(|time| queue.push(time));
    assert_eq!(queue.cancel(second), Ok(5));
    assert_eq!(std::iter::from_fn(|| queue.pop()).collect::<Vec<_>>(), [1, 5, 5]);
}
