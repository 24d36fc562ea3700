//! The steps of a decomposition, as text for `--explain` and as an object for `--json`.

use anyhow::{Result, ensure};
use num_bigint::BigUint;
use serde_json::{Value, json};
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::counts::{brute_force_bits, expanded_count, horowitz_sahni_bits};
use tumbler_cipher::internal::decompose::{binomial, minimum_count};
use tumbler_cipher::internal::seed::Seed;

use super::blocks::standard_generator;
use crate::cli::commands::study::tumblers::spaced;
use crate::cli::ui::report::counted;

pub struct Working<'a> {
    seed: BigUint,
    size: usize,
    minimum: usize,
    tumblers: &'a [u16],
    terms: Vec<Term>,
    sum: BigUint,
    /// The generator's first block, or the reason why this table size has no generator.
    first_block: Result<FirstBlock, CipherError>,
}

/// One term of the sum that makes the seed: `value = C(n, k)`.
struct Term {
    n: u16,
    k: usize,
    value: BigUint,
}

/// The generator's tumblers up to its first block, with no IV, and the paper's work estimates.
struct FirstBlock {
    initial: Vec<u16>,
    expanded_count: Option<usize>,
    expanded: Vec<u16>,
    brute_force_bits: f64,
    /// The Horowitz-Sahni estimate for the loop count, which may be above the expanded count.
    horowitz_sahni_bits: f64,
}

impl FirstBlock {
    fn new(seed: &Seed, size: usize, initial_count: Option<usize>) -> Result<Self, CipherError> {
        let mut generator = standard_generator(seed, &[], size, initial_count)?;
        generator.next_block()?;
        let initial = generator.initial_tumblers().to_vec();
        let expanded = generator.tumblers().to_vec();
        Ok(Self {
            expanded_count: expanded_count(initial.len(), size),
            brute_force_bits: brute_force_bits(initial.len(), size),
            horowitz_sahni_bits: horowitz_sahni_bits(expanded.len(), size),
            initial,
            expanded,
        })
    }
}

impl<'a> Working<'a> {
    /// Works out the steps from `seed` to its `tumblers`. `given_count` is the value of
    /// `--tumblers`, which is also the generator's initial count.
    pub fn new(
        seed: &Seed,
        tumblers: &'a [u16],
        size: usize,
        given_count: Option<usize>,
    ) -> Result<Self> {
        let term = |(&n, k): (&u16, usize)| Term { n, k, value: binomial(n.into(), k) };
        let terms: Vec<_> = tumblers.iter().zip((1..=tumblers.len()).rev()).map(term).collect();
        let sum = terms.iter().map(|term| &term.value).sum();
        ensure!(
            sum == seed.to_integer(),
            "the combinations do not add up to the seed; this is a bug"
        );
        Ok(Self {
            seed: seed.to_integer(),
            size,
            minimum: minimum_count(seed, size)?,
            tumblers,
            terms,
            sum,
            first_block: FirstBlock::new(seed, size, given_count),
        })
    }

    pub fn json(&self) -> Value {
        let term = |term: &Term| json!({"n": term.n, "k": term.k, "value": term.value.to_string()});
        let generator = self.first_block.as_ref().ok().map(|block| {
            json!({
                "initial_count": block.initial.len(),
                "initial_tumblers": block.initial,
                "expanded_count": block.expanded_count,
                "loop_count": block.expanded.len(),
                "expanded_tumblers": block.expanded,
                "paper_brute_force_bits": block.brute_force_bits,
                "paper_horowitz_sahni_bits": block.horowitz_sahni_bits,
                "paper_horowitz_sahni_bits_at_expanded_count":
                    block.expanded_count.map(|count| horowitz_sahni_bits(count, self.size)),
            })
        });
        json!({
            "seed": format!("{:x}", self.seed),
            "seed_bits": self.seed.bits(),
            "table_size": self.size,
            "minimum_count": self.minimum,
            "count": self.tumblers.len(),
            "tumblers": self.tumblers,
            "combinations": self.terms.iter().map(term).collect::<Vec<_>>(),
            "sum": self.sum.to_string(),
            "generator": generator,
        })
    }

    pub fn text(&self) -> String {
        let Self { seed, size, minimum, sum, .. } = self;
        let joined =
            |show: fn(&Term) -> String| self.terms.iter().map(show).collect::<Vec<_>>().join(" + ");
        let mut lines = vec![
            format!("Seed:          {seed:x} (hex), {seed} (decimal)"),
            format!("Minimum count: {minimum}, the least M with ({size} nCr M) > seed"),
            format!("Tumblers:      {}", spaced(self.tumblers)),
            format!("Combinations:  {}", joined(|term| format!("({} nCr {})", term.n, term.k))),
            format!("             = {}", joined(|term| term.value.to_string())),
            format!("             = {sum}, which equals the seed"),
            String::new(),
        ];
        match &self.first_block {
            Err(why) => lines.push(format!("No generator with the defaults: {why}.")),
            Ok(block) => lines.extend([
                "The generator, with no IV:".into(),
                format!("  Initial count M:   {}", block.initial.len()),
                format!("  Initial tumblers:  {}", spaced(&block.initial)),
                format!(
                    "  Expanded count:    {}",
                    block.expanded_count.map_or("none".into(), |n| n.to_string())
                ),
                format!(
                    "  Loop count T:      {} (never below 48 by default)",
                    block.expanded.len()
                ),
                format!("  Expanded tumblers: {}", spaced(&block.expanded)),
                String::new(),
                "The paper's work estimates:".into(),
                format!("  Brute force:       {:.1} bits", block.brute_force_bits),
                format!("  Horowitz-Sahni:    {:.1} bits", block.horowitz_sahni_bits),
            ]),
        }
        if let Ok(block) = &self.first_block {
            lines.extend(block.expanded_count.map(|count| {
                let bits = horowitz_sahni_bits(count, *size);
                format!("  The same at the expanded count of {count}: {bits:.1} bits")
            }));
            if (seed.bits() as f64) < block.brute_force_bits.floor() {
                lines.push(format!(
                    "The seed has {}, fewer than these estimates assume, so guessing it takes less.",
                    counted(seed.bits(), "bit")
                ));
            }
            lines
                .push("Given related IVs or a whole ring, `tumbler attack` needs far less.".into());
        }
        lines.join("\n")
    }
}
