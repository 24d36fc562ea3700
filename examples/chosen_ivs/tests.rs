//! The whole attack at the standard size, with fixed random numbers.

use std::ffi::OsString;

use rand_mt::Mt64;
use tumbler_cipher::Secret;
use tumbler_cipher::internal::decompose::compose;
use tumbler_cipher::internal::keystream_seed;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

use crate::attack::recover_seed;
use crate::public::{BOTH, Block, EXTRA_CHURN, NEITHER, NamedVariant, OSCILLATOR, first_block};
use crate::shared::trials::{Mode, say_nothing};
use crate::{QUESTION_LIMIT, parse_arguments, random_seed};

/// A limit on questions that is just enough for a victim with no extra churn.
const LOW_LIMIT: usize = 11_000;

fn fixed_seed() -> Seed {
    random_seed(&mut Mt64::new(2013)).unwrap()
}

/// A victim who answers every IV under `seed`.
fn victim(variant: NamedVariant, seed: &Seed) -> impl FnMut(&[u8]) -> Option<Block> + use<> {
    let mut generator = variant.generator(Table::standard(), seed).unwrap();
    move |iv| first_block(&mut generator, iv)
}

/// Attacks `victim`. Returns the seed, if one was found, and how often the victim was asked.
fn attack(mut victim: impl FnMut(&[u8]) -> Option<Block>, limit: usize) -> (Option<Seed>, usize) {
    let mut asked = 0;
    let mut counting_victim = |iv: &[u8]| {
        asked += 1;
        victim(iv)
    };
    let found = recover_seed(Table::standard(), &mut counting_victim, limit, say_nothing);
    (found, asked)
}

fn assert_finds(variant: NamedVariant, seed: &Seed, limit: usize) {
    let (found, _) = attack(victim(variant, seed), limit);
    assert_eq!(found.expect("a seed is found").to_integer(), seed.to_integer());
}

#[test]
fn chosen_ivs_give_the_seed_with_both_options_on() {
    assert_finds(BOTH, &fixed_seed(), QUESTION_LIMIT);
}

#[test]
fn two_seed_tumblers_half_a_ring_apart_are_found() {
    let mut tumblers: Vec<u16> = (1..=18).map(|index| 3001 * index).collect();
    tumblers.extend([5000, 5000 + 32_768]);
    assert_finds(NEITHER, &compose(&tumblers).unwrap(), LOW_LIMIT);
}

#[test]
fn a_seed_for_each_iv_gives_nothing() {
    let key = Secret::key(&[7; 32]).unwrap();
    let seed_for = |iv: &[u8]| keystream_seed(&key, iv).unwrap();
    // The limit is not what saves the victim: one who keeps a single such seed loses it.
    assert_finds(NEITHER, &seed_for(&[]), LOW_LIMIT);

    let (found, asked) = attack(|iv| victim(NEITHER, &seed_for(iv))(iv), LOW_LIMIT);
    assert!(found.is_none());
    assert_eq!(asked, LOW_LIMIT);
}

#[test]
fn a_seed_that_does_not_make_the_block_is_not_returned() {
    let mut honest_victim = victim(OSCILLATOR, &fixed_seed());
    // A rotated folded block looks like one more churn. Every step still finds the right numbers,
    // so only the final check can see the change.
    let rotating_victim = |iv: &[u8]| {
        let mut block = honest_victim(iv)?;
        block.rotate_left(1);
        Some(block)
    };
    let (found, needed) = attack(victim(OSCILLATOR, &fixed_seed()), LOW_LIMIT);
    assert!(found.is_some());
    assert!(attack(rotating_victim, needed + 100).0.is_none());
}

#[test]
fn the_attacker_stops_at_the_limit_on_questions() {
    let seed = fixed_seed();
    let (found, needed) = attack(victim(NEITHER, &seed), LOW_LIMIT);
    assert!(found.is_some());
    for limit in [0, 1, 300, needed - 1] {
        let (found, asked) = attack(victim(NEITHER, &seed), limit);
        assert!(found.is_none(), "{limit}");
        assert_eq!(asked, limit);
    }
}

#[test]
fn the_attacker_stops_when_the_victim_refuses() {
    let (found, asked) = attack(|_| None, LOW_LIMIT);
    assert!(found.is_none());
    assert_eq!(asked, 1);
}

#[test]
fn a_word_for_the_variant_may_come_before_the_number_of_trials() {
    let parse =
        |words: &[&str]| parse_arguments(&words.iter().map(OsString::from).collect::<Vec<_>>());
    let twenty = || Mode::CountSuccesses { trials: 20 };
    assert_eq!(parse(&[]), Some((BOTH, Mode::ExplainOneAttack)));
    assert_eq!(parse(&["20"]), Some((BOTH, twenty())));
    assert_eq!(parse(&["neither"]), Some((NEITHER, Mode::ExplainOneAttack)));
    assert_eq!(parse(&["extra-churn", "20"]), Some((EXTRA_CHURN, twenty())));
    for bad in [&["adc"][..], &["both", "0"], &["both", "neither"], &["20", "both"]] {
        assert_eq!(parse(bad), None, "{bad:?}");
    }
}
