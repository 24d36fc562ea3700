
use builtin;
use str;

set edit:completion:arg-completer[tumbler] = {|@words|
    fn spaces {|n|
        builtin:repeat $n ' ' | str:join ''
    }
    fn cand {|text desc|
        edit:complex-candidate $text &display=$text' '(spaces (- 14 (wcswidth $text)))$desc
    }
    var command = 'tumbler'
    for word $words[1..-1] {
        if (str:has-prefix $word '-') {
            break
        }
        set command = $command';'$word
    }
    var completions = [
        &'tumbler'= {
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
            cand -V 'Print version'
            cand --version 'Print version'
            cand keygen 'Make a random key or passphrase'
            cand encrypt 'Encrypt files, directories or a pipe'
            cand decrypt 'Decrypt files, directories or a pipe'
            cand verify 'Check that encrypted files are intact'
            cand inspect 'Show an encrypted file''s settings and size'
            cand rekey 'Change the key or passphrase of files'
            cand keystream 'Write the cipher''s raw output, or XOR it with data'
            cand decompose 'Print the tumblers of a seed'
            cand compose 'Turn a tumbler set back into its seed'
            cand churn 'Rotate a ring by tumblers, and combine the results'
            cand table 'Write the public ring that the cipher starts from'
            cand cycles 'Measure how soon the cipher repeats itself'
            cand attack 'Find the tumblers or the seed behind an output'
            cand completions 'Print a shell''s completion script'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'tumbler;keygen'= {
            cand -o 'Write the key to FILE, which must not exist'
            cand --output 'Write the key to FILE, which must not exist'
            cand --bits 'Bits in the key, 128 to 512'
            cand --passphrase-file 'Read the passphrase from FILE, and do not ask'
            cand --passphrase-env 'Read the passphrase from the variable VAR'
            cand --kdf-memory 'Memory per passphrase guess [default: 256M]'
            cand --kdf-passes 'Passes over that memory, 1 to 16 [default: 3]'
            cand --words 'Make a passphrase of nine words instead'
            cand --protect 'Encrypt the key under a passphrase'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;encrypt'= {
            cand -o 'Write to OUT, or into the directory OUT/'
            cand --output 'Write to OUT, or into the directory OUT/'
            cand --exclude 'With -r, skip what matches GLOB; repeatable'
            cand -u 'Skip up-to-date files; for backups, use =changed'
            cand --update 'Skip up-to-date files; for backups, use =changed'
            cand --prune 'Remove outputs whose originals are gone'
            cand -k 'Use the key in FILE, in place of a passphrase'
            cand --key-file 'Use the key in FILE, in place of a passphrase'
            cand --passphrase-file 'Read the passphrase from FILE, and do not ask'
            cand --passphrase-env 'Read the passphrase from the variable VAR'
            cand --kdf-memory 'Memory per passphrase guess [default: 256M]'
            cand --kdf-passes 'Passes over that memory, 1 to 16 [default: 3]'
            cand --threads 'Use N threads [default: all cores]'
            cand --tumblers 'Use T tumblers in each block, 48 to 106 [default: 48]'
            cand --op 'Combine by xor, or add by adc'
            cand -c 'Write to standard output, as -o - does'
            cand --stdout 'Write to standard output, as -o - does'
            cand --preserve 'Keep each file''s permissions and date'
            cand --dry-run 'List what would be done, and change nothing'
            cand -r 'Encrypt each file under a directory'
            cand --recursive 'Encrypt each file under a directory'
            cand --rm 'Delete each original once it is safely encrypted'
            cand -a 'Write the output as text, for mail or pasting'
            cand --armor 'Write the output as text, for mail or pasting'
            cand -v 'Say what is done with each file, or why not'
            cand --verbose 'Say what is done with each file, or why not'
            cand --pure 'Encrypt with the paper''s weak cipher alone, without AES'
            cand --oscillator 'Mix the paper''s oscillator into the tumblers'
            cand --extra-churn 'Churn each block twice'
            cand -f 'Replace an existing output file'
            cand --force 'Replace an existing output file'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;decrypt'= {
            cand -o 'Write to OUT, or into the directory OUT/'
            cand --output 'Write to OUT, or into the directory OUT/'
            cand --exclude 'With -r, skip what matches GLOB; repeatable'
            cand -k 'Use the key in FILE, in place of a passphrase'
            cand --key-file 'Use the key in FILE, in place of a passphrase'
            cand --passphrase-file 'Read the passphrase from FILE, and do not ask'
            cand --passphrase-env 'Read the passphrase from the variable VAR'
            cand --offset 'Start at this byte of the plaintext'
            cand --length 'Write at most this many bytes, such as 4096 or 1M'
            cand --threads 'Use N threads [default: all cores]'
            cand -f 'Replace an existing output file'
            cand --force 'Replace an existing output file'
            cand -c 'Write to standard output, as -o - does'
            cand --stdout 'Write to standard output, as -o - does'
            cand --preserve 'Keep each file''s permissions and date'
            cand --dry-run 'List what would be done, and change nothing'
            cand -r 'Decrypt each .tmb file under a directory'
            cand --recursive 'Decrypt each .tmb file under a directory'
            cand --skip-existing 'Write only the files that are missing'
            cand --salvage 'Rescue the intact parts of a damaged file'
            cand -v 'Say what is done with each file, or why not'
            cand --verbose 'Say what is done with each file, or why not'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;verify'= {
            cand --against 'Also compare with the originals at PATH'
            cand --exclude 'With -r, skip what matches GLOB; repeatable'
            cand -k 'Use the key in FILE, in place of a passphrase'
            cand --key-file 'Use the key in FILE, in place of a passphrase'
            cand --passphrase-file 'Read the passphrase from FILE, and do not ask'
            cand --passphrase-env 'Read the passphrase from the variable VAR'
            cand --threads 'Use N threads [default: all cores]'
            cand -r 'Check each .tmb file under a directory'
            cand --recursive 'Check each .tmb file under a directory'
            cand -v 'Say what is done with each file, or why not'
            cand --verbose 'Say what is done with each file, or why not'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;inspect'= {
            cand --json 'Print one line of JSON for each file'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;rekey'= {
            cand --new-key-file 'The new key is in FILE'
            cand --new-passphrase-file 'The new passphrase is in FILE'
            cand --new-passphrase-env 'The new passphrase is in VAR'
            cand --threads 'Use N threads [default: all cores]'
            cand --kdf-memory 'Memory per guess, 32K to 2G'
            cand --kdf-passes 'Passes over that memory, 1 to 16'
            cand -k 'The old key is in FILE'
            cand --key-file 'The old key is in FILE'
            cand --passphrase-file 'The old passphrase is in FILE'
            cand --passphrase-env 'The old passphrase is in VAR'
            cand -r 'Change each .tmb file under a directory'
            cand --recursive 'Change each .tmb file under a directory'
            cand -v 'Say what is done with each file, or why not'
            cand --verbose 'Say what is done with each file, or why not'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;keystream'= {
            cand --seed 'Start from this seed, which is in hex'
            cand -k 'Derive the seed from this key and the IV'
            cand --key-file 'Derive the seed from this key and the IV'
            cand --passphrase-file 'Read the passphrase from FILE, and do not ask'
            cand --passphrase-env 'Read the passphrase from the variable VAR'
            cand --iv 'Vary the output by this IV, which is in hex'
            cand -n 'Stop after SIZE bytes, such as 4096 or 1M'
            cand --length 'Stop after SIZE bytes, such as 4096 or 1M'
            cand --xor 'XOR the output with FILE or standard input'
            cand -o 'Write to OUT; - is standard output'
            cand --output 'Write to OUT; - is standard output'
            cand --threads 'Use N threads [default: all cores]'
            cand --tumblers 'Tumblers in each block [default: 48 or more]'
            cand --initial-tumblers 'Tumblers from the seed [default: 10 or more]'
            cand --op 'Combine by xor, or add by adc'
            cand --table-size 'Bits in the ring [default: 65536]'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand --table 'Start from the ring in FILE, as `table` writes it'
            cand --decimal 'The seed is in decimal, not hex'
            cand --text 'The seed is text, not hex'
            cand --write-iv 'Draw a random IV, and write it before the XOR'
            cand --read-iv 'Take the IV from the data''s first 48 bytes'
            cand -f 'Replace an existing output file'
            cand --force 'Replace an existing output file'
            cand --hex 'Write one line of hex'
            cand --trace 'Print every tumbler set on standard error'
            cand --trace-rings 'Print every ring too, in hex'
            cand --oscillator 'Mix the paper''s oscillator into the tumblers'
            cand --extra-churn 'Churn each block twice'
            cand --hex-in 'The data of --xor is hex, not raw bytes'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;decompose'= {
            cand --seed 'Give the seed as an option, as for keystream'
            cand --tumblers 'How many tumblers [default: the fewest that fit]'
            cand --table-size 'Bits in the ring, 2 to 65536'
            cand --blocks 'Print the cipher''s tumbler sets for its first N blocks'
            cand --iv 'With --blocks, vary the sets by this IV, which is in hex'
            cand --decimal 'The seed is in decimal, not hex'
            cand --text 'The seed is text, not hex'
            cand --explain 'Show each step, and the first tumblers of the cipher'
            cand --json 'Print those steps as one JSON object for each seed'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;compose'= {
            cand --decimal 'Print the seed in decimal, not hex'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;churn'= {
            cand --ring 'Use this ring, with bit 0 at the left'
            cand -o 'Write to OUT; - is standard output'
            cand --output 'Write to OUT; - is standard output'
            cand --op 'Combine by xor, or add by adc'
            cand --table-size 'Bits in the ring [default: 65536]'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand --table 'Start from the ring in FILE, as `table` writes it'
            cand --explain 'Draw the rotations, for up to 64 bits'
            cand -f 'Replace an existing output file'
            cand --force 'Replace an existing output file'
            cand --hex 'Write one line of hex'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;table'= {
            cand -o 'Write to OUT; - is standard output'
            cand --output 'Write to OUT; - is standard output'
            cand --table-size 'Bits in the ring [default: 65536]'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand -f 'Replace an existing output file'
            cand --force 'Replace an existing output file'
            cand --hex 'Write one line of hex'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;cycles'= {
            cand --trials 'Try N seeds'
            cand --seed 'Follow this one seed, which is in hex'
            cand --iv 'Give every trial this IV, which is in hex'
            cand --max-blocks 'Give up on a trial after N blocks'
            cand --threads 'Use N threads [default: all cores]'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand --table 'Start from the ring in FILE, as `table` writes it'
            cand --tumblers 'Tumblers in each block'
            cand --initial-tumblers 'Tumblers from each seed [default: 10]'
            cand --op 'Combine by xor, or add by adc'
            cand --table-size 'Bits in the ring: 32, 64 and so on'
            cand --decimal 'The seed is in decimal, not hex'
            cand --text 'The seed is text, not hex'
            cand --json 'Print one JSON object'
            cand --oscillator 'Mix the paper''s oscillator into the tumblers'
            cand --extra-churn 'Churn each block twice'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;attack'= {
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
            cand subset-sum 'Search for the tumblers of a churned ring, from its start'
            cand divide 'Find the tumblers of a whole churned ring, by division'
            cand related-ivs 'Find a seed from the first blocks of 25 related IVs'
            cand xor 'Write the XOR of two or more files'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'tumbler;attack;subset-sum'= {
            cand --tumblers 'How many tumblers made the ring'
            cand --op 'Combine by xor, or add by adc'
            cand --table-size 'Bits in the ring [default: 65536]'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand --table 'Start from the ring in FILE, as `table` writes it'
            cand --hex-in 'The data is hex, not raw bytes'
            cand --hex 'The data is hex, not raw bytes'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;attack;divide'= {
            cand --op 'Combine by xor, or add by adc'
            cand --table-size 'Bits in the ring [default: 65536]'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand --table 'Start from the ring in FILE, as `table` writes it'
            cand --hex-in 'The data is hex, not raw bytes'
            cand --hex 'The data is hex, not raw bytes'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;attack;related-ivs'= {
            cand --iv 'Start from this IV [default: 000102 and so on to 2f]'
            cand --tumblers 'Tumblers in each block, from 24 up [default: 48 or more]'
            cand --op 'Combine by xor, or add by adc'
            cand --table-seed 'Shuffle the first ring by N [default: 20130107]'
            cand --table 'Start from the ring in FILE, as `table` writes it'
            cand --table-size 'Bits in the ring [default: 65536]'
            cand --hex-in 'The data is hex, not raw bytes'
            cand --hex 'The data is hex, not raw bytes'
            cand --list 'Print the 25 IVs, and read nothing'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;attack;xor'= {
            cand -o 'Write to OUT; - is standard output'
            cand --output 'Write to OUT; - is standard output'
            cand -f 'Replace an existing output file'
            cand --force 'Replace an existing output file'
            cand --hex 'Write one line of hex'
            cand --count 'Print only how many bits of the result are 1'
            cand --hex-in 'Every file is hex, not raw bytes'
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;attack;help'= {
            cand subset-sum 'Search for the tumblers of a churned ring, from its start'
            cand divide 'Find the tumblers of a whole churned ring, by division'
            cand related-ivs 'Find a seed from the first blocks of 25 related IVs'
            cand xor 'Write the XOR of two or more files'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'tumbler;attack;help;subset-sum'= {
        }
        &'tumbler;attack;help;divide'= {
        }
        &'tumbler;attack;help;related-ivs'= {
        }
        &'tumbler;attack;help;xor'= {
        }
        &'tumbler;attack;help;help'= {
        }
        &'tumbler;completions'= {
            cand -q 'Show no progress, notes or warnings'
            cand --quiet 'Show no progress, notes or warnings'
            cand -h 'Print help (see more with ''--help'')'
            cand --help 'Print help (see more with ''--help'')'
        }
        &'tumbler;help'= {
            cand keygen 'Make a random key or passphrase'
            cand encrypt 'Encrypt files, directories or a pipe'
            cand decrypt 'Decrypt files, directories or a pipe'
            cand verify 'Check that encrypted files are intact'
            cand inspect 'Show an encrypted file''s settings and size'
            cand rekey 'Change the key or passphrase of files'
            cand keystream 'Write the cipher''s raw output, or XOR it with data'
            cand decompose 'Print the tumblers of a seed'
            cand compose 'Turn a tumbler set back into its seed'
            cand churn 'Rotate a ring by tumblers, and combine the results'
            cand table 'Write the public ring that the cipher starts from'
            cand cycles 'Measure how soon the cipher repeats itself'
            cand attack 'Find the tumblers or the seed behind an output'
            cand completions 'Print a shell''s completion script'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'tumbler;help;keygen'= {
        }
        &'tumbler;help;encrypt'= {
        }
        &'tumbler;help;decrypt'= {
        }
        &'tumbler;help;verify'= {
        }
        &'tumbler;help;inspect'= {
        }
        &'tumbler;help;rekey'= {
        }
        &'tumbler;help;keystream'= {
        }
        &'tumbler;help;decompose'= {
        }
        &'tumbler;help;compose'= {
        }
        &'tumbler;help;churn'= {
        }
        &'tumbler;help;table'= {
        }
        &'tumbler;help;cycles'= {
        }
        &'tumbler;help;attack'= {
            cand subset-sum 'Search for the tumblers of a churned ring, from its start'
            cand divide 'Find the tumblers of a whole churned ring, by division'
            cand related-ivs 'Find a seed from the first blocks of 25 related IVs'
            cand xor 'Write the XOR of two or more files'
        }
        &'tumbler;help;attack;subset-sum'= {
        }
        &'tumbler;help;attack;divide'= {
        }
        &'tumbler;help;attack;related-ivs'= {
        }
        &'tumbler;help;attack;xor'= {
        }
        &'tumbler;help;completions'= {
        }
        &'tumbler;help;help'= {
        }
    ]
    $completions[$command]
}
