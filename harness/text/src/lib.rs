//! Text as people save it. Every text file that konform reads or rewrites passes through here.

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;

/// The most bytes in a program, a case, a profile or an assignment.
pub const FILE_BYTES: u64 = 16 << 20;

/// A file's text, with what is needed to save it again in the same way.
#[derive(Clone, Debug)]
pub struct Text {
    saved: String,
    encoding: &'static Encoding,
    has_bom: bool,
}

impl Text {
    /// Reads a stream of at most `limit` bytes.
    pub fn from_reader(reader: impl Read, limit: u64) -> Result<Self> {
        let mut bytes = Vec::new();
        reader.take(limit + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= limit, "it is larger than the limit of {} MiB", limit >> 20);
        Self::decode(&bytes)
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let (encoding, bom) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        let Some(saved) =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[bom..])
        else {
            let (lossy, _) = encoding.decode_without_bom_handling(&bytes[bom..]);
            let good = lossy.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
            let line = normalize(good).matches('\n').count() + 1;
            bail!("line {line} is not valid {}; save the file again as UTF-8", encoding.name());
        };
        ensure!(!saved.contains('\0'), "it holds NUL bytes, so it is not text; save it as UTF-8");
        Ok(Self { saved: saved.into_owned(), encoding, has_bom: bom > 0 })
    }

    /// The text with `\n` for each line end and a plain space for each non-breaking one.
    pub fn normalized(&self) -> String {
        normalize(&self.saved)
    }

    /// The text with its own line ends and spaces.
    pub fn as_saved(&self) -> &str {
        &self.saved
    }

    /// Each line as it was saved, with its end. They pair with the lines of [`Self::normalized`].
    pub fn saved_lines(&self) -> impl Iterator<Item = &str> {
        self.saved.split_inclusive('\n').flat_map(|mut rest| {
            std::iter::from_fn(move || {
                let lone_return = rest.find('\r').filter(|&at| &rest[at + 1..] != "\n");
                let line;
                (line, rest) = rest.split_at(lone_return.map_or(rest.len(), |at| at + 1));
                (!line.is_empty()).then_some(line)
            })
        })
    }

    /// What ends the first line.
    pub fn line_end(&self) -> &'static str {
        let first = self.saved_lines().next().unwrap_or_default();
        ["\r\n", "\r"].into_iter().find(|end| first.ends_with(end)).unwrap_or("\n")
    }

    /// `edited` in this file's encoding, with a byte-order mark if it had one.
    pub fn encode(&self, edited: &str) -> Result<Vec<u8>> {
        let text = if self.has_bom { format!("\u{feff}{edited}") } else { edited.to_owned() };
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, lossy) = self.encoding.encode(&text);
        ensure!(
            !lossy,
            "{} cannot hold the new text; save the file as UTF-8",
            self.encoding.name()
        );
        Ok(bytes.into_owned())
    }
}

/// Without a mark, UTF-16 shows in the zero half of each ASCII character.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |half: usize| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    match [0, 1].map(|half| zeros(half) * 4 > bytes.len()) {
        [false, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// `text` with `\n` for each line end, a plain space for each non-breaking one, and none of the
/// byte-order marks that joining files leaves in the middle.
pub fn normalize(text: &str) -> String {
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    lines.replace(is_non_breaking_space, " ").replace('\u{feff}', "")
}

/// Whether `c` is a space that a slide or a web page puts where a plain one was typed.
pub fn is_non_breaking_space(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;
    use proptest::prelude::*;

    #[test]
    fn every_way_of_saving_reads_alike_and_is_written_back_alike() {
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let files: [Vec<u8>; 8] = [
            "é 1\n2".into(),
            "\u{feff}é 1\r\n2".into(),
            "é\u{a0}1\r2".into(),
            b"\xe9\xa01\r\n2".into(),
            utf16("\u{feff}é 1\r\n2", u16::to_le_bytes),
            utf16("\u{feff}é 1\n2", u16::to_be_bytes),
            utf16("é 1\n2", u16::to_le_bytes),
            utf16("é 1\n2", u16::to_be_bytes),
        ];
        for bytes in files {
            let text = Text::decode(&bytes).unwrap();
            assert_eq!(text.normalized(), "é 1\n2");
            assert_eq!(text.encode(&text.saved_lines().collect::<String>()).unwrap(), bytes);
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let refusal = |bytes: &[u8]| Text::decode(bytes).unwrap_err().to_string();
        assert!(refusal(b"\xef\xbb\xbf1\n\xff").starts_with("line 2 is not valid UTF-8"));
        assert!(refusal(b"\x7fELF\x02\x01\x01\0\0\0\0\0").contains("not text"));
    }

    #[test]
    fn an_endless_stream_is_refused() {
        let error = Text::from_reader(std::io::repeat(b' '), 1 << 20).unwrap_err();
        assert_eq!(error.to_string(), "it is larger than the limit of 1 MiB");
    }

    #[test]
    fn a_code_page_refuses_what_it_cannot_hold() {
        assert!(Text::decode(b"\xe9").unwrap().encode("λ").is_err());
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn saved_lines_pair_with_normalized_ones(text in "[a\r\n\u{a0}]{0,12}") {
            let text = Text::decode(text.as_bytes()).unwrap();
            let saved: Vec<String> = text.saved_lines().map(normalize).collect();
            let normalized = text.normalized();
            prop_assert_eq!(saved, normalized.split_inclusive('\n').collect::<Vec<_>>());
        }
    }
}
