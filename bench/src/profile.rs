//! A sampled profile of an emulated program, by function or beside its disassembly.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use object::{File, Object, ObjectSymbol, SymbolKind};

/// Functions below this fraction of the whole are not listed.
const LEAST_FRACTION: f64 = 0.002;

/// Where a frame's instructions go.
pub struct Profile {
    elf: PathBuf,
    /// How often in a frame the instruction at each halfword runs, as far as sampling tells.
    counts: Vec<f64>,
    total: f64,
}

impl Profile {
    /// Scales `samples`, a little-endian `u32` for each halfword of code, to sum to `instructions`.
    pub(crate) fn new(elf: &Path, samples: &[u8], instructions: u32) -> Self {
        let samples = samples.as_chunks().0.iter().map(|&word| f64::from(u32::from_le_bytes(word)));
        let total = f64::from(instructions);
        let scale = total / samples.clone().sum::<f64>();
        Self { elf: elf.into(), counts: samples.map(|count| count * scale).collect(), total }
    }

    /// A table of the functions, the costliest first.
    pub fn functions(&self) -> Result<String> {
        let bytes = fs::read(&self.elf)?;
        let elf = File::parse(&*bytes)?;
        // A Thumb function's address is odd, so halving it gives its first halfword.
        let starts: BTreeMap<_, _> = elf
            .symbols()
            .filter(|symbol| symbol.kind() == SymbolKind::Text)
            .map(|symbol| (symbol.address() as usize / 2, symbol.name().unwrap_or_default()))
            .collect();
        let mut sums = BTreeMap::new();
        for (halfword, count) in self.counts.iter().enumerate() {
            if let Some(function) = starts.range(..=halfword).next_back() {
                *sums.entry(function).or_insert(0.0) += count;
            }
        }
        let mut sums = Vec::from_iter(sums);
        sums.retain(|(_, sum)| *sum >= LEAST_FRACTION * self.total);
        sums.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut table = String::from("| thousands | % | address | function |\n|---|---|---|---|\n");
        for ((halfword, name), sum) in sums {
            let (thousands, percent) = (sum / 1e3, 100.0 * sum / self.total);
            let (address, name) = (2 * halfword, rustc_demangle::demangle(name));
            writeln!(table, "| {thousands:6.0} | {percent:4.1} | {address:5x} | {name:#} |")?;
        }
        Ok(table)
    }

    /// The disassembly of the functions that ran, with each instruction's count in a frame.
    pub fn disassembly(&self) -> Result<String> {
        let mut objdump = Command::new("arm-none-eabi-objdump");
        objdump.args(["--disassemble", "--demangle", "--no-show-raw-insn"]).arg(&self.elf);
        let output = objdump.output().context("cannot start arm-none-eabi-objdump")?;
        let count = |line: &str| {
            let address = usize::from_str_radix(line.split_once(":\t")?.0.trim(), 16).ok()?;
            self.counts.get(address / 2).filter(|&&count| count > 0.0)
        };
        let mut listing = String::new();
        for function in String::from_utf8_lossy(&output.stdout).split("\n\n") {
            if function.lines().filter_map(count).sum::<f64>() >= LEAST_FRACTION * self.total {
                for line in function.lines().chain([""]) {
                    let count = count(line).map(|count| format!("{count:.0}"));
                    writeln!(listing, "{:>8} {line}", count.unwrap_or_default())?;
                }
            }
        }
        Ok(listing)
    }
}
