//! Decides whether an executable will run on Gradescope's Ubuntu 22.04.

use anyhow::{Context, Result, ensure};
use object::read::elf::ElfFile64;
use object::{Architecture, Endianness, Object, ObjectSection};

/// Ubuntu 22.04's glibc.
const GLIBC: (u32, u32) = (2, 35);
const LOADER: &[u8] = b"/lib64/ld-linux-x86-64.so.2\0";

/// The error says why it will not, in words that can follow the file's name and a colon.
pub(super) fn check(bytes: &[u8]) -> Result<()> {
    let file = ElfFile64::<Endianness>::parse(bytes).ok();
    let file = file.filter(|file| file.architecture() == Architecture::X86_64);
    let file = file.context("it is not an executable for x86-64 Linux")?;
    if let Some(loader) = file.section_by_name(".interp") {
        ensure!(loader.data()? == LOADER, "it needs a loader that Ubuntu does not have");
    }
    let (endian, sections) = (file.endian(), file.elf_section_table());
    let Some((mut libraries, strings)) = sections.gnu_verneed(endian, bytes)? else {
        return Ok(());
    };
    let strings = sections.strings(endian, bytes, strings)?;
    while let Some((_, mut versions)) = libraries.next()? {
        while let Some(version) = versions.next()? {
            let name = String::from_utf8_lossy(version.name(endian, strings)?);
            ensure!(is_there(&name), "it needs {name}, and Ubuntu 22.04 has glibc 2.35");
        }
    }
    Ok(())
}

/// Whether Ubuntu 22.04 has this version of a library's symbols. glibc's versions that are not
/// numbers, such as `GLIBC_ABI_DT_RELR`, all came later.
fn is_there(version: &str) -> bool {
    let Some(number) = version.strip_prefix("GLIBC_") else { return true };
    let mut parts = number.split('.').map(|part| part.parse::<u32>().ok());
    parts.next().flatten().zip(parts.next().flatten()).is_some_and(|needed| needed <= GLIBC)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_compared_as_numbers() {
        for version in ["GLIBC_2.2.5", "GLIBC_2.4", "GLIBC_2.35", "GCC_4.2.0"] {
            assert!(is_there(version), "{version}");
        }
        for version in ["GLIBC_2.36", "GLIBC_2.100", "GLIBC_3.0", "GLIBC_ABI_DT_RELR"] {
            assert!(!is_there(version), "{version}");
        }
    }

    #[test]
    #[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
    fn a_binary_that_needs_a_newer_glibc_is_refused() {
        let mut bytes = std::fs::read("/bin/sh").unwrap();
        let at = bytes.windows(11).position(|window| window == b"GLIBC_2.2.5").unwrap();
        bytes[at + 6] = b'9';
        assert!(check(&bytes).is_err_and(|error| error.to_string().starts_with("it needs")));
    }
}
