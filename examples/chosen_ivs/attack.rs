//! The attacker, who has only the public table and a way to ask for an IV's first block.

use rand_mt::Mt64;
use tumbler_cipher::internal::decompose::compose;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

use crate::folded::{FoldedBlock, ask_for_folded_block, find_secrets};
use crate::gaps::{Gaps, find_gaps};
use crate::public::{Block, NamedVariant, VARIANTS, first_block};
use crate::questions::{Questions, Victim};
use crate::seed_tumblers::find_seed_tumblers;

/// How many folded IVs may fail before the gaps are doubted and found again. Under the extra churn,
/// over half fail by chance. Each costs only two questions.
const FOLDED_TRIES: usize = 16;

/// Finds the victim's seed in at most `question_limit` questions, and passes each line of
/// explanation to `say`. A seed is returned only if it makes one of the victim's blocks.
pub fn recover_seed(
    table: &Table,
    victim: Victim,
    question_limit: usize,
    say: fn(&str),
) -> Option<Seed> {
    let mut questions = Questions::new(victim, question_limit);
    let mut random = Mt64::new_unseeded();
    say(
        "1. Hold the oscillator still, in case it is on. Each IV has 96 bytes that salt the tumblers,\n   \
         and 48 more that are chosen to start the oscillator in the same state every time.",
    );

    // Every round asks questions, so their limit ends this loop.
    loop {
        say(
            "2. Pair tumbler 0 with 24, 1 with 25, and so on. For each pair, look for two IVs whose\n   \
             blocks are alike. Those IVs swap the pair's tumblers, which shows their XOR: the gap.",
        );
        let gaps = find_gaps(&mut questions, &mut random).ok()?;
        say(&format!("   All {} gaps are known after {} IVs.", gaps.len(), questions.asked()));

        say(
            "3. Use the gaps to put the tumblers of every pair half a ring apart. The ring's two halves\n   \
             then come out equal, so this folded block hides nothing. Swap one pair: two bits of the\n   \
             ring change, and the churns copy them to places that show every rotation.",
        );
        for _ in 0..FOLDED_TRIES {
            let Some(folded) = ask_for_folded_block(&mut questions, &gaps, &mut random).ok()?
            else {
                say("   This swap changed too much of the block. Try another IV.");
                continue;
            };
            let rotations = folded.churns.term_count();
            say(&format!("   This swap shows that the block is the XOR of {rotations} rotations."));

            let iv = questions.whole_iv(&folded.words);
            if let Some(seed) = seed_from_folded_block(table, &gaps, &folded, say)
                && let Some(variant) = variant_that_makes(table, &seed, &iv, &folded.block)
            {
                say(&format!(
                    "6. Check the seed: it makes the block, with {}.",
                    variant.description
                ));
                return Some(seed);
            }
            say("   This IV gave no seed that makes its block. Back to step 3.");
        }
        say("   No folded IV worked, so a gap may be false. Back to step 2.");
    }
}

/// Works from a folded block to a seed, which is not yet checked.
fn seed_from_folded_block(
    table: &Table,
    gaps: &Gaps,
    folded: &FoldedBlock,
    say: fn(&str),
) -> Option<Seed> {
    say(
        "4. Divide the block by those rotations and by the public table. Solve for the oscillator's\n   \
         48 words by Gaussian elimination, and take them out.",
    );
    let secrets = find_secrets(table, folded)?;
    let count = secrets.folded_tumblers.len();
    say(&format!("   That leaves {count} of the seed's tumblers, each without its top bit."));

    say("5. Solve for the top bits that give the gaps of step 2. The seed's tumblers are");
    let tumblers = find_seed_tumblers(table, gaps, &secrets)?;
    for line in tumblers.chunks(10) {
        let numbers: String = line.iter().map(|tumbler| format!(" {tumbler:5}")).collect();
        say(&format!("  {numbers}"));
    }
    compose(&tumblers).ok()
}

/// The variant in which `seed` and `iv` make `block`, if there is one.
fn variant_that_makes(
    table: &Table,
    seed: &Seed,
    iv: &[u8],
    block: &Block,
) -> Option<NamedVariant> {
    VARIANTS.into_iter().find(|variant| {
        let Ok(mut generator) = variant.generator(table, seed) else { return false };
        first_block(&mut generator, iv).as_ref() == Some(block)
    })
}
