//! Markdown tables that also line up in a terminal.

/// The first row is the header. The first column is aligned left and the others right.
pub(crate) fn markdown(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).enumerate().map(|(column, (text, &width))| {
            if column == 0 { format!("| {text:<width$} ") } else { format!("| {text:>width$} ") }
        });
        padded.chain(["|\n".to_owned()]).collect::<String>()
    };
    let rule = |(column, width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" };
    let rule = widths.iter().copied().enumerate().map(rule).collect();
    [&rows[0], &rule].into_iter().chain(&rows[1..]).map(line).collect()
}

/// A time in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        0.1.. => format!("{seconds:.3} s"),
        0.001.. => format!("{:.2} ms", seconds * 1e3),
        _ => format!("{:.1} µs", seconds * 1e6),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up() {
        let rows = [vec!["n".into(), "time".into()], vec!["1000".into(), duration(2.5e-5)]];
        assert_eq!(markdown(&rows), "| n    |    time |\n| ---- | ------: |\n| 1000 | 25.0 µs |\n");
    }
}
