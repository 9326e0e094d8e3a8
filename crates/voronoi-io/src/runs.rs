//! A list of numbers that mostly go up by one, such as the lines of a table's rows.

/// Only the entries that break the pattern are stored. With none, entry `i` is `i`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Runs {
    /// The index and value at which each run starts.
    starts: Vec<(usize, usize)>,
}

impl Runs {
    /// Entries must be set in order.
    pub(crate) fn set(&mut self, index: usize, value: usize) {
        if continued(&self.starts, index) != value {
            self.starts.push((index, value));
        }
    }

    pub(crate) fn get(&self, index: usize) -> usize {
        continued(&self.starts[..self.starts.partition_point(|start| start.0 <= index)], index)
    }
}

fn continued(starts: &[(usize, usize)], index: usize) -> usize {
    starts.last().map_or(index, |(first, value)| value + (index - first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_breaks_are_stored() {
        let values = [0, 1, 2, 7, 8, 8, 9, 10];
        let mut runs = Runs::default();
        values.iter().enumerate().for_each(|(index, &value)| runs.set(index, value));
        assert_eq!(std::array::from_fn(|index| runs.get(index)), values);
        assert_eq!(runs.starts.len(), 2);
    }
}
