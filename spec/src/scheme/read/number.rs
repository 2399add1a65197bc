//! Numbers as text: how each kind is read, and how fractions and floats are written.

use crate::diagnostic::Span;
use crate::limits::INTEGER_BITS;
use crate::syntax::parse_integer;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive, Zero};
use std::f64::consts::LOG2_10;
use std::fmt;
use std::ops::Range;

/// The powers of ten at which a float is always written without an exponent.
const POSITIONAL: Range<i32> = -4..14;

/// The most bits in the smaller part of a written fraction. Reducing one takes quadratic time.
const FRACTION_BITS: u64 = 1 << 16;

/// A number that is not an exact integer. Two are equal when `eqv?` holds of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Real {
    /// An exact fraction in lowest terms, whose denominator is above 1.
    Fraction(Box<BigRational>),
    /// A float, by its bits.
    Float(u64),
}

/// What a text is, as a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Numeral {
    /// An exact integer.
    Integer(BigInt),
    /// A fraction or a float.
    Real(Real),
    /// An exact number past [`INTEGER_BITS`], or a fraction that is too long to reduce.
    TooLarge,
    /// The look of a number with no value, such as `1/0`.
    Undefined,
    /// A complex number, which is not supported.
    Complex,
    /// Not a number at all.
    Other,
}

/// What a prefix asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exactness {
    AsWritten,
    Exact,
    Inexact,
}

/// Reads a number as `string->number` does. A prefix such as `#x` overrides `radix`.
pub fn numeral(text: &str, mut radix: u32) -> Numeral {
    let (mut rest, mut exactness) = (text, Exactness::AsWritten);
    while let [b'#', letter, ..] = rest.as_bytes() {
        match letter.to_ascii_lowercase() {
            b'b' => radix = 2,
            b'o' => radix = 8,
            b'd' => radix = 10,
            b'x' => radix = 16,
            b'e' => exactness = Exactness::Exact,
            b'i' => exactness = Exactness::Inexact,
            _ => return Numeral::Other,
        }
        rest = &rest[2..];
    }
    match Written::of(rest, radix) {
        Some(written) => written.value(radix, exactness).unwrap_or(Numeral::TooLarge),
        None if is_complex(rest, radix) => Numeral::Complex,
        None => Numeral::Other,
    }
}

/// Whether this reads as a number, or starts as an infinity or a NaN does.
pub(super) fn looks_numeric(text: &str) -> bool {
    Written::of(text, 10).is_some()
        || is_complex(text, 10)
        || text.get(..6).is_some_and(|start| special(start).is_some())
}

/// The parts of a real number's text. Each of the first ones has its sign.
enum Written<'t> {
    Integer(&'t str),
    Fraction(&'t str, &'t str),
    Decimal { whole: &'t str, decimals: &'t str, exponent: &'t str },
    Special(f64),
}

impl<'t> Written<'t> {
    fn of(text: &'t str, radix: u32) -> Option<Self> {
        if is_digits(unsigned(text), radix) {
            return Some(Self::Integer(text));
        } else if let Some((above, below)) = text.split_once('/') {
            let is_fraction = is_digits(unsigned(above), radix) && is_digits(below, radix);
            return is_fraction.then_some(Self::Fraction(above, below));
        } else if let Some(float) = special(text) {
            return Some(Self::Special(float));
        }
        let (mantissa, exponent) = text.split_once(is_exponent_mark).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || unsigned(whole).bytes().chain(decimals.bytes());
        let is_decimal = radix == 10
            && digits().next().is_some()
            && digits().all(|byte| byte.is_ascii_digit())
            && is_digits(unsigned(exponent), 10);
        is_decimal.then_some(Self::Decimal { whole, decimals, exponent })
    }

    /// Its value, unless that is too large.
    fn value(self, radix: u32, exactness: Exactness) -> Option<Numeral> {
        let float = |float| Some(Numeral::Real(Real::float(float)));
        let (above, below) = match self {
            Self::Special(_) if exactness == Exactness::Exact => return Some(Numeral::Undefined),
            Self::Special(special) => return float(special),
            Self::Decimal { whole, decimals, exponent } if exactness != Exactness::Exact => {
                return float(format!("{whole}.{decimals}e{exponent}").parse().ok()?);
            }
            Self::Decimal { whole, decimals, exponent } => {
                let digits = integer(&format!("{whole}{decimals}"), 10)?;
                let places = i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64;
                let fits = places.abs() as f64 * LOG2_10 <= INTEGER_BITS as f64;
                let scale = fits.then(|| Pow::pow(BigInt::from(10), places.unsigned_abs()))?;
                if places < 0 { (digits, scale) } else { (digits * scale, 1.into()) }
            }
            Self::Fraction(above, below) => (integer(above, radix)?, integer(below, radix)?),
            Self::Integer(digits) => (integer(digits, radix)?, 1.into()),
        };
        let (least, most) = (above.bits().min(below.bits()), above.bits().max(below.bits()));
        if below.is_zero() {
            return Some(Numeral::Undefined);
        } else if exactness == Exactness::Inexact {
            return float(BigRational::new_raw(above, below).to_f64()?);
        } else if least > FRACTION_BITS || most > INTEGER_BITS {
            return None;
        }
        let exact = lowest_terms(above, below);
        Some(match exact.is_integer() {
            true => Numeral::Integer(exact.into_raw().0),
            false => Numeral::Real(Real::Fraction(exact.into())),
        })
    }
}

fn integer(text: &str, radix: u32) -> Option<BigInt> {
    let digits = unsigned(text).trim_start_matches('0');
    let least_bits = digits.len() as f64 * f64::from(radix).log2() - 6.0;
    let integer = match radix {
        10 => parse_integer(text, Span::default()).ok(),
        _ if least_bits > INTEGER_BITS as f64 => None,
        _ => BigInt::parse_bytes(text.as_bytes(), radix),
    };
    integer.filter(|integer| integer.bits() <= INTEGER_BITS)
}

/// The greatest common divisor. One step of Euclid's comes first, since the crate's method is slow
/// for unequal sizes.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    use num_integer::Integer;
    match (a.is_zero() || b.is_zero(), a.bits() > b.bits()) {
        (true, _) => a.gcd(b),
        (false, true) => (a % b).gcd(b),
        (false, false) => (b % a).gcd(a),
    }
}

/// The quotient of two integers, of which the second is not zero.
pub fn lowest_terms(above: BigInt, below: BigInt) -> BigRational {
    let common = if below < BigInt::ZERO { -gcd(&above, &below) } else { gcd(&above, &below) };
    BigRational::new_raw(above / &common, below / &common)
}

fn special(text: &str) -> Option<f64> {
    let names = [
        ("+inf.0", f64::INFINITY),
        ("-inf.0", f64::NEG_INFINITY),
        ("+nan.0", f64::NAN),
        ("-nan.0", f64::NAN),
    ];
    names.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, float)| float)
}

fn is_complex(text: &str, radix: u32) -> bool {
    let is_real = |text| Written::of(text, radix).is_some();
    if let Some((magnitude, angle)) = text.split_once('@') {
        return is_real(magnitude) && is_real(angle);
    }
    // The last sign starts the imaginary part, unless it belongs to that part's exponent.
    let Some(parts) = text.strip_suffix(['i', 'I']) else { return false };
    parts.rmatch_indices(['+', '-']).take(2).any(|(sign, _)| {
        let (real, imaginary) = parts.split_at(sign);
        (real.is_empty() || is_real(real)) && (imaginary.len() == 1 || is_real(imaginary))
    })
}

fn is_exponent_mark(c: char) -> bool {
    matches!(c.to_ascii_lowercase(), 'e' | 's' | 'f' | 'd' | 'l')
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

pub(super) fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

impl Real {
    /// A float. There is one NaN, whatever bits the host gives it.
    pub fn float(float: f64) -> Self {
        Self::Float(if float.is_nan() { f64::NAN } else { float }.to_bits())
    }
}

impl fmt::Display for Real {
    /// A float has the fewest digits that read back as the same float, laid out as Racket does.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let float = match self {
            Self::Fraction(fraction) => return write!(out, "{fraction}"),
            Self::Float(bits) => f64::from_bits(*bits),
        };
        let scientific = format!("{float:e}");
        let Some((mantissa, Ok(exponent))) =
            scientific.split_once('e').map(|(mantissa, power)| (mantissa, power.parse::<i32>()))
        else {
            let sign = if float < 0.0 { '-' } else { '+' };
            return write!(out, "{sign}{}.0", if float.is_nan() { "nan" } else { "inf" });
        };
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
        if POSITIONAL.contains(&exponent) || (0..digits).contains(&exponent) {
            write!(out, "{float}{}", if float.fract() == 0.0 { ".0" } else { "" })
        } else if float.is_subnormal() && digits == 1 {
            // The Schemes disagree on these, and the report's test suites want the point.
            write!(out, "{mantissa}.0e{exponent}")
        } else {
            write!(out, "{mantissa}e{exponent:+}")
        }
    }
}
