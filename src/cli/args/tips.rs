//! Tips for first guesses: what users of age, gpg, gzip and openssl type.
//!
//! Every tip is fixed text, so none can show a secret.

/// Stands for any word that is not an option, where no more such words are taken.
pub const STRAY: &str = "<stray>";

const TOP: &str = "tumbler";
const FILES: &str = "encrypt decrypt verify rekey";
const ANY: &str = "";

/// Where the word was typed, the word, and the tip. The first row that fits is used.
#[rustfmt::skip]
const TIPS: &[(&str, &str, &str)] = &[
    (TOP, "-d --decrypt --decompress open unlock unseal d", "the command comes first: tumbler decrypt FILE.tmb"),
    (TOP, "-e --encrypt -c --symmetric -p --passphrase seal lock e", "the command comes first: tumbler encrypt FILE"),
    (TOP, "-t --test --verify test check", "the command comes first: tumbler verify FILE.tmb"),
    (TOP, "-l --list --list-packets list info", "the command comes first: tumbler inspect FILE.tmb"),
    (TOP, "--gen-key --generate-key --full-generate-key genkey rand", "the command is: tumbler keygen -o FILE"),
    (TOP, "--passwd --change-passphrase passwd", "the command is: tumbler rekey FILE.tmb"),
    (TOP, "version -v", "use tumbler --version"),
    (TOP, "<option>", "options follow the command: tumbler encrypt -k my.key FILE"),
    (TOP, "<file>", "name a command first: tumbler encrypt FILE, or tumbler decrypt FILE.tmb"),
    ("keygen", STRAY, "name the new key file with -o FILE"),
    ("keystream", STRAY, "a seed follows --seed and a file follows --xor; a value with spaces needs quotes"),
    ("table", STRAY, "name the output with -o FILE, and the size with --table-size L"),
    (ANY, STRAY, "a value with spaces needs quotes"),
    ("encrypt", "-d --decrypt", "decrypting is a command of its own: tumbler decrypt FILE.tmb"),
    (FILES, "-e -d --encrypt --decrypt --symmetric", "the command says that already, so leave this out"),
    (FILES, "-in --input", "the input is named with no option: tumbler encrypt FILE -o OUT"),
    (FILES, "-i --identity -K --key --keyfile", "a key file is given with -k FILE"),
    (FILES, "-R --recipient --recipients-file", "there are no public keys: use a passphrase or -k FILE; directories take -r"),
    ("decrypt verify inspect", "-a --armor --armour -base64", "armor is detected, so leave this out"),
    ("encrypt", "--armour -base64 --base64", "text output is -a or --armor"),
    (FILES, "-p -pass --passphrase --password --pass --passphrase-fd",
        "with no other secret given, the passphrase is asked for; scripts use --passphrase-file or --passphrase-env"),
    (FILES, "--keep", "the original is always kept, unless encrypt is given --rm"),
    ("encrypt", "--delete --remove --shred", "--rm removes the original once the output has verified"),
    (FILES, "-y --yes --overwrite --batch", "nothing is asked but a passphrase; -f replaces an existing output"),
    (FILES, "-salt -pbkdf2 -iter -aes-256-cbc -aes256 -chacha20 --cipher-algo", "the cipher and the salt need no options"),
    (FILES, "-z -9 --compress", "tumbler does not compress; pipe through gzip or zstd first"),
    ("rekey", "-o --output", "rekey replaces each file in place; copy the file first to keep the old one"),
];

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
