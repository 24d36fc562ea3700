# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_tumbler_global_optspecs
    string join \n q/quiet h/help V/version
end

function __fish_tumbler_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_tumbler_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_tumbler_using_subcommand
    set -l cmd (__fish_tumbler_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c tumbler -n "__fish_tumbler_needs_command" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_needs_command" -s V -l version -d 'Print version'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "keygen" -d 'Make a random key or passphrase'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "encrypt" -d 'Encrypt files, directories or a pipe'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "decrypt" -d 'Decrypt files, directories or a pipe'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "verify" -d 'Check that encrypted files are intact'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "inspect" -d 'Show an encrypted file\'s settings and size'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "rekey" -d 'Change the key or passphrase of files'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "keystream" -d 'Write the cipher\'s raw output, or XOR it with data'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "decompose" -d 'Print the tumblers of a seed'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "compose" -d 'Turn a tumbler set back into its seed'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "churn" -d 'Rotate a ring by tumblers, and combine the results'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "table" -d 'Write the public ring that the cipher starts from'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "cycles" -d 'Measure how soon the cipher repeats itself'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "attack" -d 'Find the tumblers or the seed behind an output'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "completions" -d 'Print a shell\'s completion script'
complete -c tumbler -n "__fish_tumbler_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -s o -l output -d 'Write the key to FILE, which must not exist' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l bits -d 'Bits in the key, 128 to 512' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l passphrase-file -d 'Read the passphrase from FILE, and do not ask' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l passphrase-env -d 'Read the passphrase from the variable VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l kdf-memory -d 'Memory per passphrase guess [default: 256M]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l kdf-passes -d 'Passes over that memory, 1 to 16 [default: 3]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l words -d 'Make a passphrase of nine words instead'
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -l protect -d 'Encrypt the key under a passphrase'
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s o -l output -d 'Write to OUT, or into the directory OUT/' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l exclude -d 'With -r, skip what matches GLOB; repeatable' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l prune -d 'Remove outputs whose originals are gone' -f -a "force\t'Even most of the mirror, and what was in a directory that is now empty'"
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s k -l key-file -d 'Use the key in FILE, in place of a passphrase' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l passphrase-file -d 'Read the passphrase from FILE, and do not ask' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l passphrase-env -d 'Read the passphrase from the variable VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l kdf-memory -d 'Memory per passphrase guess [default: 256M]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l kdf-passes -d 'Passes over that memory, 1 to 16 [default: 3]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l threads -d 'Use N threads [default: all cores]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l tumblers -d 'Use T tumblers in each block, 48 to 106 [default: 48]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l update -d 'Skip up-to-date files; for backups, use =changed' -f -a "older\t'Only if the input is newer, as -u does'
changed\t'If the time or the length differs; for backups'"
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s c -l stdout -d 'Write to standard output, as -o - does'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l preserve -d 'Keep each file\'s permissions and date'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l dry-run -d 'List what would be done, and change nothing'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s r -l recursive -d 'Encrypt each file under a directory'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l rm -d 'Delete each original once it is safely encrypted'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s a -l armor -d 'Write the output as text, for mail or pasting'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s v -l verbose -d 'Say what is done with each file, or why not'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l pure -d 'Encrypt with the paper\'s weak cipher alone, without AES'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l oscillator -d 'Mix the paper\'s oscillator into the tumblers'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -l extra-churn -d 'Churn each block twice'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s f -l force -d 'Replace an existing output file'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s u -d 'Skip up-to-date files; for backups, use =changed'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand encrypt enc" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s o -l output -d 'Write to OUT, or into the directory OUT/' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l exclude -d 'With -r, skip what matches GLOB; repeatable' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s k -l key-file -d 'Use the key in FILE, in place of a passphrase' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l passphrase-file -d 'Read the passphrase from FILE, and do not ask' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l passphrase-env -d 'Read the passphrase from the variable VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l offset -d 'Start at this byte of the plaintext' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l length -d 'Write at most this many bytes, such as 4096 or 1M' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l threads -d 'Use N threads [default: all cores]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s f -l force -d 'Replace an existing output file'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s c -l stdout -d 'Write to standard output, as -o - does'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l preserve -d 'Keep each file\'s permissions and date'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l dry-run -d 'List what would be done, and change nothing'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s r -l recursive -d 'Decrypt each .tmb file under a directory'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l skip-existing -d 'Write only the files that are missing'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -l salvage -d 'Rescue the intact parts of a damaged file'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s v -l verbose -d 'Say what is done with each file, or why not'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand decrypt dec" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -l against -d 'Also compare with the originals at PATH' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -l exclude -d 'With -r, skip what matches GLOB; repeatable' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -s k -l key-file -d 'Use the key in FILE, in place of a passphrase' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -l passphrase-file -d 'Read the passphrase from FILE, and do not ask' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -l passphrase-env -d 'Read the passphrase from the variable VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -l threads -d 'Use N threads [default: all cores]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -s r -l recursive -d 'Check each .tmb file under a directory'
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -s v -l verbose -d 'Say what is done with each file, or why not'
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand verify" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand inspect" -l json -d 'Print one line of JSON for each file'
complete -c tumbler -n "__fish_tumbler_using_subcommand inspect" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand inspect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l new-key-file -d 'The new key is in FILE' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l new-passphrase-file -d 'The new passphrase is in FILE' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l new-passphrase-env -d 'The new passphrase is in VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l threads -d 'Use N threads [default: all cores]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l kdf-memory -d 'Memory per guess, 32K to 2G' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l kdf-passes -d 'Passes over that memory, 1 to 16' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -s k -l key-file -d 'The old key is in FILE' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l passphrase-file -d 'The old passphrase is in FILE' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -l passphrase-env -d 'The old passphrase is in VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -s r -l recursive -d 'Change each .tmb file under a directory'
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -s v -l verbose -d 'Say what is done with each file, or why not'
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand rekey" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l seed -d 'Start from this seed, which is in hex' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -s k -l key-file -d 'Derive the seed from this key and the IV' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l passphrase-file -d 'Read the passphrase from FILE, and do not ask' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l passphrase-env -d 'Read the passphrase from the variable VAR' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l iv -d 'Vary the output by this IV, which is in hex' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -s n -l length -d 'Stop after SIZE bytes, such as 4096 or 1M' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l xor -d 'XOR the output with FILE or standard input' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -s o -l output -d 'Write to OUT; - is standard output' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l threads -d 'Use N threads [default: all cores]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l tumblers -d 'Tumblers in each block [default: 48 or more]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l initial-tumblers -d 'Tumblers from the seed [default: 10 or more]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l table-size -d 'Bits in the ring [default: 65536]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l table -d 'Start from the ring in FILE, as `table` writes it' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l decimal -d 'The seed is in decimal, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l text -d 'The seed is text, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l write-iv -d 'Draw a random IV, and write it before the XOR'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l read-iv -d 'Take the IV from the data\'s first 48 bytes'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -s f -l force -d 'Replace an existing output file'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l hex -d 'Write one line of hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l trace -d 'Print every tumbler set on standard error'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l trace-rings -d 'Print every ring too, in hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l oscillator -d 'Mix the paper\'s oscillator into the tumblers'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l extra-churn -d 'Churn each block twice'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -l hex-in -d 'The data of --xor is hex, not raw bytes'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l seed -d 'Give the seed as an option, as for keystream' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l tumblers -d 'How many tumblers [default: the fewest that fit]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l table-size -d 'Bits in the ring, 2 to 65536' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l blocks -d 'Print the cipher\'s tumbler sets for its first N blocks' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l iv -d 'With --blocks, vary the sets by this IV, which is in hex' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l decimal -d 'The seed is in decimal, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l text -d 'The seed is text, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l explain -d 'Show each step, and the first tumblers of the cipher'
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -l json -d 'Print those steps as one JSON object for each seed'
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand compose" -l decimal -d 'Print the seed in decimal, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand compose" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand compose" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l ring -d 'Use this ring, with bit 0 at the left' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -s o -l output -d 'Write to OUT; - is standard output' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l table-size -d 'Bits in the ring [default: 65536]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l table -d 'Start from the ring in FILE, as `table` writes it' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l explain -d 'Draw the rotations, for up to 64 bits'
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -s f -l force -d 'Replace an existing output file'
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -l hex -d 'Write one line of hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -s o -l output -d 'Write to OUT; - is standard output' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -l table-size -d 'Bits in the ring [default: 65536]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -s f -l force -d 'Replace an existing output file'
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -l hex -d 'Write one line of hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l trials -d 'Try N seeds' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l seed -d 'Follow this one seed, which is in hex' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l iv -d 'Give every trial this IV, which is in hex' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l max-blocks -d 'Give up on a trial after N blocks' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l threads -d 'Use N threads [default: all cores]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l table -d 'Start from the ring in FILE, as `table` writes it' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l tumblers -d 'Tumblers in each block' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l initial-tumblers -d 'Tumblers from each seed [default: 10]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l table-size -d 'Bits in the ring: 32, 64 and so on' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l decimal -d 'The seed is in decimal, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l text -d 'The seed is text, not hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l json -d 'Print one JSON object'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l oscillator -d 'Mix the paper\'s oscillator into the tumblers'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -l extra-churn -d 'Churn each block twice'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -f -a "subset-sum" -d 'Search for the tumblers of a churned ring, from its start'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -f -a "divide" -d 'Find the tumblers of a whole churned ring, by division'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -f -a "related-ivs" -d 'Find a seed from the first blocks of 25 related IVs'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -f -a "xor" -d 'Write the XOR of two or more files'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum divide related-ivs xor help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -l tumblers -d 'How many tumblers made the ring' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -l table-size -d 'Bits in the ring [default: 65536]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -l table -d 'Start from the ring in FILE, as `table` writes it' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -l hex-in -l hex -d 'The data is hex, not raw bytes'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from subset-sum" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -l table-size -d 'Bits in the ring [default: 65536]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -l table -d 'Start from the ring in FILE, as `table` writes it' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -l hex-in -l hex -d 'The data is hex, not raw bytes'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from divide" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l iv -d 'Start from this IV [default: 000102 and so on to 2f]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l tumblers -d 'Tumblers in each block, from 24 up [default: 48 or more]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l op -d 'Combine by xor, or add by adc' -r -f -a "xor\t''
adc\t''"
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l table-seed -d 'Shuffle the first ring by N [default: 20130107]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l table -d 'Start from the ring in FILE, as `table` writes it' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l table-size -d 'Bits in the ring [default: 65536]' -r -f
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l hex-in -l hex -d 'The data is hex, not raw bytes'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -l list -d 'Print the 25 IVs, and read nothing'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from related-ivs" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -s o -l output -d 'Write to OUT; - is standard output' -r -F
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -s f -l force -d 'Replace an existing output file'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -l hex -d 'Write one line of hex'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -l count -d 'Print only how many bits of the result are 1'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -l hex-in -d 'Every file is hex, not raw bytes'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from xor" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from help" -f -a "subset-sum" -d 'Search for the tumblers of a churned ring, from its start'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from help" -f -a "divide" -d 'Find the tumblers of a whole churned ring, by division'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from help" -f -a "related-ivs" -d 'Find a seed from the first blocks of 25 related IVs'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from help" -f -a "xor" -d 'Write the XOR of two or more files'
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c tumbler -n "__fish_tumbler_using_subcommand completions" -s q -l quiet -d 'Show no progress, notes or warnings'
complete -c tumbler -n "__fish_tumbler_using_subcommand completions" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "keygen" -d 'Make a random key or passphrase'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "encrypt" -d 'Encrypt files, directories or a pipe'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "decrypt" -d 'Decrypt files, directories or a pipe'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "verify" -d 'Check that encrypted files are intact'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "inspect" -d 'Show an encrypted file\'s settings and size'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "rekey" -d 'Change the key or passphrase of files'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "keystream" -d 'Write the cipher\'s raw output, or XOR it with data'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "decompose" -d 'Print the tumblers of a seed'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "compose" -d 'Turn a tumbler set back into its seed'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "churn" -d 'Rotate a ring by tumblers, and combine the results'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "table" -d 'Write the public ring that the cipher starts from'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "cycles" -d 'Measure how soon the cipher repeats itself'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "attack" -d 'Find the tumblers or the seed behind an output'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "completions" -d 'Print a shell\'s completion script'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and not __fish_seen_subcommand_from keygen encrypt decrypt verify inspect rekey keystream decompose compose churn table cycles attack completions help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and __fish_seen_subcommand_from attack" -f -a "subset-sum" -d 'Search for the tumblers of a churned ring, from its start'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and __fish_seen_subcommand_from attack" -f -a "divide" -d 'Find the tumblers of a whole churned ring, by division'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and __fish_seen_subcommand_from attack" -f -a "related-ivs" -d 'Find a seed from the first blocks of 25 related IVs'
complete -c tumbler -n "__fish_tumbler_using_subcommand help; and __fish_seen_subcommand_from attack" -f -a "xor" -d 'Write the XOR of two or more files'
complete -c tumbler -n "__fish_tumbler_using_subcommand keygen" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand keystream" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand decompose" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand compose" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand churn" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand table" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand cycles" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand attack; and not __fish_seen_subcommand_from subset-sum; and not __fish_seen_subcommand_from divide; and not __fish_seen_subcommand_from related-ivs; and not __fish_seen_subcommand_from xor" -f -a ""
complete -c tumbler -n "__fish_tumbler_using_subcommand completions" -f -a "bash elvish fish powershell zsh"
