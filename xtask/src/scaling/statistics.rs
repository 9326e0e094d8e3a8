//! Means, and the fit of a power law.

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: f64,
    pub(super) spread: f64,
}

impl Estimate {
    /// The mean and the sample standard deviation of two or more values.
    pub(super) fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        Self { value: mean, spread: (squares / (count - 1.0)).sqrt() }
    }
}

/// The k of y = c xᵏ and its standard error, by least squares on the logarithms of three or more
/// points.
pub(super) fn exponent(points: &[[f64; 2]]) -> Estimate {
    let [xs, ys] = [0, 1].map(|axis| {
        let logarithms: Vec<_> = points.iter().map(|point| point[axis].ln()).collect();
        let mean = Estimate::of(&logarithms).value;
        logarithms.iter().map(|value| value - mean).collect::<Vec<_>>()
    });
    let sum =
        |term: &dyn Fn(f64, f64) -> f64| xs.iter().zip(&ys).map(|(&x, &y)| term(x, y)).sum::<f64>();
    let leverage = sum(&|x, _| x * x);
    let slope = sum(&|x, y| x * y) / leverage;
    let variance = sum(&|x, y| (y - slope * x).powi(2)) / (points.len() - 2) as f64;
    Estimate { value: slope, spread: (variance / leverage).sqrt() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mean_and_deviation() {
        let Estimate { value, spread } = Estimate::of(&[1.0, 3.0, 5.0]);
        assert_eq!((value, spread), (3.0, 2.0));
    }

    #[test]
    fn slope_and_its_error() {
        // The residuals are -1, 2 and -1.
        let fit = exponent(&[[0.0, 0.0], [1.0, 5.0], [2.0, 4.0]].map(|point| point.map(f64::exp)));
        assert!((fit.value - 2.0).abs() < 1e-12 && (fit.spread - 3.0_f64.sqrt()).abs() < 1e-12);
    }
}
