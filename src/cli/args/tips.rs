//! Tips for first guesses: what users of age, gpg, gzip, openssl and rsync type.
//!
//! Every tip is fixed text, so none can show a secret. A tip names only flags of the command in
//! use, unless it names the other command first.

/// Stands for any word that is not an option, where no more such words are taken.
pub const STRAY: &str = "<stray>";

const TOP: &str = "tumbler";
const FILES: &str = "encrypt decrypt verify rekey";
const ANY: &str = "";

/// Clap suggests an option that is spelled like the unknown one. These are never suggested so:
/// the first three weaken or destroy something, and the last is never what was meant.
pub const NEVER_BY_LIKENESS: [&str; 4] = ["--pure", "--rm", "--force", "--help"];

const MIRROR: &str = "keep a mirror with: tumbler encrypt -r --update=changed DIR -o MIRROR; add --prune to remove outputs whose originals are gone";

/// Where the word was typed, the word, and the tip. The first row that fits is used.
#[rustfmt::skip]
const TIPS: &[(&str, &str, &str)] = &[
    (TOP, "-d --decrypt --decompress open unlock unseal d", "the command comes first: tumbler decrypt FILE.tmb"),
    (TOP, "-e --encrypt -c --symmetric -p --passphrase seal lock e", "the command comes first: tumbler encrypt FILE"),
    (TOP, "-t --test --verify test check", "the command comes first: tumbler verify FILE.tmb"),
    (TOP, "-l --list --list-packets list info", "the command comes first: tumbler inspect FILE.tmb"),
    (TOP, "--gen-key --generate-key --full-generate-key genkey rand", "the command is: tumbler keygen -o FILE"),
    (TOP, "--passwd --change-passphrase passwd", "the command is: tumbler rekey FILE.tmb"),
    (TOP, "xor --xor mask unmask", "the command is: tumbler keystream --seed SEED --xor --write-iv < IN > OUT, and --read-iv unmasks; files are XORed by: tumbler attack xor"),
    (TOP, "stream bitstring prng random generate", "the command is: tumbler keystream --seed SEED -n SIZE"),
    (TOP, "tumblers --tumblers sets blocks seed --seed", "a seed's tumbler sets are printed by: tumbler decompose SEED --blocks N"),
    (TOP, "crack break recover divide subset-sum related-ivs", "the attacks are listed by: tumbler attack --help"),
    (TOP, "backup mirror sync", MIRROR),
    (TOP, "restore", "the command is: tumbler decrypt -r MIRROR -o DIR"),
    (TOP, "version -v", "use tumbler --version"),
    (TOP, "<option>", "options follow the command: tumbler encrypt -k my.key FILE"),
    (TOP, "<file>", "name a command first: tumbler encrypt FILE, or tumbler decrypt FILE.tmb"),
    ("keygen", STRAY, "name the new key file with -o FILE, and give a size with --bits N"),
    ("keystream", STRAY, "a seed follows --seed, a file comes straight after --xor and a length follows -n; a value with spaces needs quotes"),
    ("table", STRAY, "name the output with -o FILE, and the size with --table-size L"),
    ("decompose", STRAY, "a count follows --tumblers or --blocks; a seed with spaces needs quotes; - reads one seed from each line of input"),
    (ANY, STRAY, "a value with spaces needs quotes"),
    ("keystream", "--bytes --count --size --len --limit -c -l -N", "the length is given with -n, such as -n 32 or -n 1M"),
    ("keystream", "--blocks --sets", "-n gives a length in bytes; the sets of N blocks are printed by: tumbler decompose SEED --blocks N"),
    ("keystream", "-i -in --in --input --file -x --mask", "the data follows --xor: a file, or nothing for standard input"),
    ("keystream", "-e -d --encrypt --decrypt --unmask", "--xor both masks and unmasks; add --write-iv to mask, and --read-iv to unmask"),
    ("keystream", "--nonce --salt --random-iv -iv", "with --xor, --write-iv draws a random IV and stores it for --read-iv; an IV of your own follows --iv"),
    ("keystream", "-s -K --key --keyfile -p --password --passphrase", "a seed follows --seed, in hex or with --text; a key file follows -k"),
    ("keystream", "-a --armor --base64", "text output is --hex"),
    ("keygen", "-y --public --pubout", "there are no public keys: one key file both encrypts and decrypts"),
    ("keygen", "-n -b -l --bytes --length --size", "the size is given in bits, such as --bits 384"),
    ("decompose compose keygen", "--hex -x", "hex is the default, so leave this out"),
    ("decompose", "-n -c -b -m -M --count --number --num --length --sets --rounds --all",
        "--tumblers M chooses how many tumblers the seed's set has, and --blocks N prints the sets of N blocks"),
    ("decompose", "-v --verbose --steps", "--explain shows each step"),
    ("decompose", "--trace", "--blocks N prints the same lines as tumbler keystream --trace"),
    ("decompose", "--initial-tumblers", "here --tumblers is the initial count"),
    ("decompose", "-k --key-file --op --oscillator --extra-churn --table --table-seed --trace-rings",
        "key files and the cipher's other variants are traced by: tumbler keystream --trace"),
    ("decompose", "-s --string --ascii -t", "a seed in hex needs no option; add --text for text, or --decimal for a number"),
    ("decompose compose", "-i -f --input --file --stdin", "- reads standard input, so give a file as: - < FILE"),
    ("decompose compose attack", "-o --output", "the result goes to standard output, so save it with: > FILE"),
    ("attack", "--seed -k --key-file", "an attack is never given the secret; it reads the cipher's output from a file or standard input"),
    ("attack", "--initial-tumblers", "related-ivs finds the initial count by itself, so leave this out"),
    ("attack", "--table --table-size --table-seed", "table options follow the attack's name, and xor takes none"),
    ("encrypt decrypt", "--xor --seed --iv", "a bare XOR is a command of its own: tumbler keystream --seed SEED --xor --write-iv, and --read-iv unmasks"),
    ("encrypt", "-d --decrypt", "decrypting is a command of its own: tumbler decrypt FILE.tmb"),
    (FILES, "-e -d --encrypt --decrypt --symmetric", "the command says that already, so leave this out"),
    ("encrypt decrypt", "-in --input", "the input is named with no option, and the output with -o"),
    (FILES, "-in --input", "the input is named with no option"),
    (FILES, "-i --identity -K --key --keyfile", "a key file is given with -k FILE"),
    (FILES, "-R --recipient --recipients-file", "there are no public keys: use a passphrase or -k FILE; directories take -r"),
    ("decrypt verify inspect", "-a --armor --armour -base64", "armor is detected, so leave this out"),
    ("encrypt", "--armour -base64 --base64 --hex", "text output is -a or --armor"),
    (FILES, "-p -pass --passphrase --password --pass --passphrase-fd",
        "with no other secret given, the passphrase is asked for; scripts use --passphrase-file or --passphrase-env"),
    ("encrypt", "--keep", "the original is always kept, unless --rm is given"),
    ("decrypt verify", "--keep", "the original is always kept, so leave this out"),
    ("encrypt", "--delete --del --delete-before --delete-during --delete-after --delete-excluded --purge --remove",
        "with -r, --prune removes outputs whose originals are gone, as rsync can; --rm removes the originals themselves"),
    ("encrypt", "--shred --remove-source-files", "--rm removes the original once the output has verified"),
    ("decrypt", "--rm --delete --remove --prune --purge", "decrypt removes nothing, so leave this out"),
    ("encrypt", "--mirror --sync --backup --incremental", MIRROR),
    ("encrypt decrypt", "-n --no-act --simulate --pretend", "--dry-run lists what would be done, and changes nothing"),
    (FILES, "-P --progress", "a terminal shows the progress bar unless -q is given, so leave this out"),
    ("encrypt decrypt", "-y --yes --overwrite --batch", "nothing is asked but a passphrase; -f replaces an existing output"),
    ("verify", "-y --yes --overwrite --batch", "nothing is asked but a passphrase, and nothing is written, so leave this out"),
    ("rekey", "-y --yes --overwrite --batch", "nothing is asked but the passphrases, and each file is replaced in place, so leave this out"),
    (FILES, "-salt -pbkdf2 -iter -aes-256-cbc -aes256 -chacha20 --cipher-algo", "the cipher and the salt need no options"),
    (FILES, "-z -9 --compress", "tumbler does not compress; pipe through gzip or zstd first"),
    ("rekey", "-o --output --keep", "rekey replaces each file in place; copy the file first to keep the old one"),
];

/// The command, part of the name that clap gives to a missing argument, and the tip.
#[rustfmt::skip]
const TIPS_FOR_MISSING: &[(&str, &str, &str)] = &[
    ("decompose", "<SEED>", "give a seed in hex, or read one from each line of input with: tumbler decompose -"),
    ("compose", "<TUMBLER>", "give the tumblers, or read a set from each line of input with: tumbler compose -"),
    ("churn", "<TUMBLER>", "give the tumblers, or read one line of them with: tumbler churn -"),
    ("keystream", "--seed", "the seed follows --seed, and a key file follows -k; standard input is only for the data of --xor"),
];

/// The tip for a `command` that was given without the argument that clap calls `missing`.
pub fn tip_for_missing(command: &str, missing: &str) -> Option<&'static str> {
    let row = TIPS_FOR_MISSING
        .iter()
        .find(|(place, name, _)| *place == command && missing.contains(name));
    row.map(|&(_, _, tip)| tip)
}

/// The tip for a `word` that was typed after `command`, or in place of a command if that is `None`.
pub fn tip(command: Option<&str>, word: &str) -> Option<&'static str> {
    let kind = match word {
        _ if word.starts_with('-') => "<option>",
        _ if word.contains(['.', '/']) => "<file>",
        _ => "<word>",
    };
    let has = |list: &str, item: &str| list.split(' ').any(|listed| listed == item);
    let fits = |&&(places, words, _): &&(&str, &str, &str)| {
        (places == ANY || has(places, command.unwrap_or(TOP)))
            && (has(words, word) || has(words, kind))
    };
    TIPS.iter().find(fits).map(|&(_, _, tip)| tip)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The flags that `interface/flags.txt` lists for `command`.
    fn flags_of(command: &str) -> Vec<&'static str> {
        let lines = include_str!("../../../interface/flags.txt").lines();
        let own = lines.filter(|line| line.split(' ').nth(1) == Some(command));
        own.flat_map(|line| line.split([' ', ','])).chain(["-q"]).collect()
    }

    #[test]
    fn a_tip_names_only_flags_of_the_command_in_use() {
        for (places, _, tip) in TIPS.iter().filter(|(places, ..)| ![TOP, ANY].contains(places)) {
            let before_other_command = tip.split("tumbler ").next().unwrap();
            let words = before_other_command.split([' ', ',', ';', ':', '=']);
            for flag in words.filter(|word| word.len() > 1 && word.starts_with('-')) {
                for command in places.split(' ') {
                    assert!(flags_of(command).contains(&flag), "{command} has no {flag}: {tip}");
                }
            }
        }
    }
}
