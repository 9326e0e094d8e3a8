//! Numbers as text, in the shortest form that reads back the same.

/// Appends a finite number.
pub(crate) fn push_float(out: &mut String, value: f64) {
    debug_assert!(value.is_finite());
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value);
    out.push_str(text.strip_suffix(".0").unwrap_or(text));
}

pub(crate) fn push_integer(out: &mut String, value: usize) {
    out.push_str(itoa::Buffer::new().format(value));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(value: f64) -> String {
        let mut out = String::new();
        push_float(&mut out, value);
        out
    }

    #[test]
    fn is_short() {
        assert_eq!([2.0, 0.1, -1e-200].map(text), ["2", "0.1", "-1e-200"]);
    }

    #[test]
    fn reads_back_the_same_even_as_an_integer() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let whole = (random.u64(..) >> random.u32(..20)) as f64;
            for value in [f64::from_bits(random.u64(..f64::MAX.to_bits())), whole] {
                assert_eq!(text(value).parse(), Ok(value));
                if let Ok(integer) = text(value).parse::<u128>() {
                    assert_eq!(integer, value as u128);
                }
            }
        }
    }
}
