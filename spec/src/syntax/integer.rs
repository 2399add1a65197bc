//! Reads integer literals of any permitted size.

use crate::diagnostic::{Diagnostic, Span};
use crate::limits::INTEGER_BITS;
use num_bigint::{BigInt, BigUint, Sign};

/// The value of decimal digits with an optional sign.
pub fn parse_integer(text: &str, span: Span) -> Result<BigInt, Diagnostic> {
    let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Diagnostic::syntax(span, "this is not a decimal integer"));
    }
    let digits = digits.trim_start_matches('0').as_bytes();
    let least_bits = digits.len().saturating_sub(1) as f64 * std::f64::consts::LOG2_10;
    (least_bits <= INTEGER_BITS as f64)
        .then(|| magnitude(digits))
        .filter(|magnitude| magnitude.bits() <= INTEGER_BITS)
        .map(|magnitude| BigInt::from_biguint(sign, magnitude))
        .ok_or_else(|| {
            Diagnostic::syntax(span, "this number is too large")
                .with_help(format!("an integer may have at most {INTEGER_BITS} bits"))
        })
}

/// Reads a long number by halves, since going digit by digit takes quadratic time.
fn magnitude(digits: &[u8]) -> BigUint {
    if digits.len() <= 2_000 {
        return BigUint::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    magnitude(high) * BigUint::from(10u8).pow(low.len() as u32) + magnitude(low)
}
