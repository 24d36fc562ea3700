//! The attacker, who sees only the public settings and the samples.

use tumbler_cipher::internal::decompose::compose;
use tumbler_cipher::internal::seed::Seed;

use crate::equations::{equation, find_strips, keep_confirmed, unknown_count};
use crate::public::{Cipher, Sample, first_block};
use crate::seed_tumblers::find_seed_tumblers;
use crate::shared::bits::Bits;
use crate::vote::{find_mask_word, known_bits};

/// Finds the seed that makes every sample's block, and passes each line of explanation to `say`.
pub fn recover_seed(cipher: &Cipher, samples: &[Sample], say: fn(&str)) -> Option<Seed> {
    let groups = group_by_top_bits(cipher, samples);
    let (group_count, unknowns) = (groups.len(), unknown_count(cipher));
    say(&format!(
        "1. Sort the IVs into {group_count} groups, by the top bit of each word. In one group, every salted\n   \
         tumbler is less than half the ring. There, most of a block is the XOR of one unknown\n   \
         row of bits for each word of the IV, so each block is an equation in {unknowns} unknowns."
    ));
    say("2. Look for that group by Gaussian elimination: only its equations confirm each other.");

    for (number, group) in groups.iter().enumerate() {
        let used = group.iter().take(equation_limit(cipher));
        let equations: Vec<Bits> = used.map(|sample| equation(cipher, sample)).collect();
        let confirmed = keep_confirmed(&equations);
        let (confirmed_count, total) = (confirmed.len(), equations.len());
        say(&format!("   group {number:2}: {confirmed_count} of {total} equations confirmed"));
        if confirmed.is_empty() {
            continue;
        }

        if let Some(seed) = seed_from_equations(cipher, confirmed, say)
            && makes_every_block(cipher, &seed, samples)
        {
            say(&format!("6. Check the seed: it makes all {} blocks.", samples.len()));
            return Some(seed);
        }
        say("   This group gave no seed that makes the blocks. Back to step 2.");
    }
    None
}

/// Sorts the samples by the top bit of each word of the IV.
///
/// A salted tumbler is a word of the mask XOR a word of the IV. In the group whose top bits equal
/// the mask's, those bits cancel, and every salted tumbler is less than half the ring.
fn group_by_top_bits<'a>(cipher: &Cipher, samples: &'a [Sample]) -> Vec<Vec<&'a Sample>> {
    let mut groups = vec![Vec::new(); 1 << cipher.iv_words];
    for sample in samples {
        let iv = Bits::from_bytes(&sample.iv);
        let mut group = 0;
        for word in 0..cipher.iv_words {
            let top_bit = (word + 1) * cipher.word_bits() - 1;
            group |= usize::from(iv.get(top_bit)) << word;
        }
        groups[group].push(sample);
    }
    groups
}

/// The most equations to take from a group.
///
/// They must outnumber the unknowns and the false equations together, or none is confirmed. They
/// must also be fewer than the bits in an equation, or even false ones XOR to zero by chance.
fn equation_limit(cipher: &Cipher) -> usize {
    unknown_count(cipher) + cipher.columns().len() * 5 / 6
}

/// Works from one group's confirmed equations to a seed, which is not yet checked.
fn seed_from_equations(cipher: &Cipher, confirmed: Vec<Bits>, say: fn(&str)) -> Option<Seed> {
    let strips = find_strips(cipher, confirmed);
    let (strip_count, strip_bits) = (strips.len(), cipher.columns().len());
    say(&format!(
        "3. Solve for what changes when the first tumbler moves by one place. That shows the\n   \
         edges of the secret mask: the places where a bit differs from the next.\n   \
         The equations give {strip_count} noisy strips of the edges, each of {strip_bits} bits."
    ));

    let mask_word = find_mask_word(cipher, &strips);
    let known = known_bits(cipher, &strips, mask_word);
    let (known_count, ring_bits) = (known.len(), cipher.ring_bits());
    say(&format!(
        "4. Line the strips up so that they agree best, and let them vote on each bit.\n   \
         The vote is clear on {known_count} of the {ring_bits} bits."
    ));

    say("5. Solve for the rotations of the public table whose XOR has those edges.");
    let mut tumblers = find_seed_tumblers(cipher, &known)?;
    tumblers.sort_unstable();
    say(&format!("   They are {tumblers:?}: the seed's tumblers, which spell the seed."));
    compose(&tumblers).ok()
}

fn makes_every_block(cipher: &Cipher, seed: &Seed, samples: &[Sample]) -> bool {
    let Ok(mut generator) = cipher.generator(seed) else { return false };
    samples.iter().all(|sample| {
        first_block(&mut generator, &sample.iv).is_ok_and(|block| block == sample.block)
    })
}
