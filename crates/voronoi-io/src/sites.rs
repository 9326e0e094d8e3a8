//! What the reader returns.

use crate::table::Table;

/// The sites of a file, each with the rest of its row.
///
/// Rows are numbered from 0, not counting the header or title, comment and empty lines.
/// Site `i` is row `i` unless invalid rows were skipped; all output uses row numbers.
#[derive(Clone, Debug)]
pub struct Sites<T = f64> {
    pub(crate) points: Vec<[T; 2]>,
    pub(crate) table: Table,
    /// For each skipped row, how many sites come before it.
    pub(crate) skipped: Vec<usize>,
    pub(crate) warnings: Vec<String>,
}

impl<T> Sites<T> {
    /// The coordinates, x first, in the order of the file.
    pub fn points(&self) -> &[[T; 2]] {
        &self.points
    }

    /// The row that a site came from.
    pub fn row_of(&self, site: usize) -> usize {
        site + self.skipped.partition_point(|&sites_before| sites_before <= site)
    }

    /// What the reader left out or assumed, a line each, for showing to the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The site of each row, or `None` for a skipped one.
    pub(crate) fn by_row(&self) -> impl Iterator<Item = Option<usize>> {
        let mut next = 0;
        (0..self.points.len() + self.skipped.len()).map(move |row| {
            let site = (self.row_of(next) == row).then_some(next)?;
            next += 1;
            Some(site)
        })
    }
}
