
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'tumbler' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'tumbler'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'tumbler' {
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('keygen', 'keygen', [CompletionResultType]::ParameterValue, 'Make a random key or passphrase')
            [CompletionResult]::new('encrypt', 'encrypt', [CompletionResultType]::ParameterValue, 'Encrypt each FILE to FILE.tmb, or a pipe')
            [CompletionResult]::new('decrypt', 'decrypt', [CompletionResultType]::ParameterValue, 'Decrypt each FILE.tmb to FILE, or a pipe')
            [CompletionResult]::new('verify', 'verify', [CompletionResultType]::ParameterValue, 'Check that files decrypt, and write nothing')
            [CompletionResult]::new('inspect', 'inspect', [CompletionResultType]::ParameterValue, 'Show each file''s header and size, unverified')
            [CompletionResult]::new('rekey', 'rekey', [CompletionResultType]::ParameterValue, 'Change the key or passphrase of files')
            [CompletionResult]::new('keystream', 'keystream', [CompletionResultType]::ParameterValue, 'Write the paper''s bitstring or XOR it over data, unauthenticated')
            [CompletionResult]::new('decompose', 'decompose', [CompletionResultType]::ParameterValue, 'Print the tumblers of a seed')
            [CompletionResult]::new('compose', 'compose', [CompletionResultType]::ParameterValue, 'Turn a tumbler set back into its seed')
            [CompletionResult]::new('churn', 'churn', [CompletionResultType]::ParameterValue, 'Rotate a ring by tumblers, and combine the results')
            [CompletionResult]::new('table', 'table', [CompletionResultType]::ParameterValue, 'Write a JP-table')
            [CompletionResult]::new('cycles', 'cycles', [CompletionResultType]::ParameterValue, 'Measure how soon the generator repeats itself')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'tumbler;keygen' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the key to FILE, which must not exist')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the key to FILE, which must not exist')
            [CompletionResult]::new('--bits', '--bits', [CompletionResultType]::ParameterName, 'Length: 128 to 512, in whole bytes')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--kdf-memory', '--kdf-memory', [CompletionResultType]::ParameterName, 'Argon2 memory, 32K to 2G [default: 256M]')
            [CompletionResult]::new('--kdf-passes', '--kdf-passes', [CompletionResultType]::ParameterName, 'Argon2 passes, 1 to 16 [default: 3]')
            [CompletionResult]::new('--words', '--words', [CompletionResultType]::ParameterName, 'Make a passphrase of nine words instead')
            [CompletionResult]::new('--protect', '--protect', [CompletionResultType]::ParameterName, 'Encrypt the key under a passphrase')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;encrypt' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT, or into the directory OUT/')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT, or into the directory OUT/')
            [CompletionResult]::new('--exclude', '--exclude', [CompletionResultType]::ParameterName, 'With -r, skip what matches GLOB; repeatable')
            [CompletionResult]::new('-u', '-u', [CompletionResultType]::ParameterName, 'Skip what is up to date; backups use =changed')
            [CompletionResult]::new('--update', '--update', [CompletionResultType]::ParameterName, 'Skip what is up to date; backups use =changed')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--kdf-memory', '--kdf-memory', [CompletionResultType]::ParameterName, 'Argon2 memory, 32K to 2G [default: 256M]')
            [CompletionResult]::new('--kdf-passes', '--kdf-passes', [CompletionResultType]::ParameterName, 'Argon2 passes, 1 to 16 [default: 3]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Threads to use [default: all cores]')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Tumblers a block, 48 to 106 [default: 48]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'xor, or adc: add with carry')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--stdout', '--stdout', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--preserve', '--preserve', [CompletionResultType]::ParameterName, 'Give each output its input''s mode and time')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Encrypt each file under a directory')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Encrypt each file under a directory')
            [CompletionResult]::new('--rm', '--rm', [CompletionResultType]::ParameterName, 'Remove each original; removing is not erasing')
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'Write text that survives mail and pasting')
            [CompletionResult]::new('--armor', '--armor', [CompletionResultType]::ParameterName, 'Write text that survives mail and pasting')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--pure', '--pure', [CompletionResultType]::ParameterName, 'Give up AES: secrecy rests on the weak cipher')
            [CompletionResult]::new('--oscillator', '--oscillator', [CompletionResultType]::ParameterName, 'Salt with the paper''s oscillator too')
            [CompletionResult]::new('--extra-churn', '--extra-churn', [CompletionResultType]::ParameterName, 'Churn each block twice')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;decrypt' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT, or into the directory OUT/')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT, or into the directory OUT/')
            [CompletionResult]::new('--exclude', '--exclude', [CompletionResultType]::ParameterName, 'With -r, skip what matches GLOB; repeatable')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--offset', '--offset', [CompletionResultType]::ParameterName, 'Start at this byte of the plaintext')
            [CompletionResult]::new('--length', '--length', [CompletionResultType]::ParameterName, 'Write at most this many bytes, such as 4096 or 1M')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Threads to use [default: all cores]')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--stdout', '--stdout', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--preserve', '--preserve', [CompletionResultType]::ParameterName, 'Give each output its input''s mode and time')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Decrypt each .tmb file under a directory')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Decrypt each .tmb file under a directory')
            [CompletionResult]::new('--skip-existing', '--skip-existing', [CompletionResultType]::ParameterName, 'Write only the files that are missing')
            [CompletionResult]::new('--salvage', '--salvage', [CompletionResultType]::ParameterName, 'Rescue what verifies from a damaged file')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;verify' {
            [CompletionResult]::new('--against', '--against', [CompletionResultType]::ParameterName, 'Also compare with the originals at PATH')
            [CompletionResult]::new('--exclude', '--exclude', [CompletionResultType]::ParameterName, 'With -r, skip what matches GLOB; repeatable')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Threads to use [default: all cores]')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Check each .tmb file under a directory')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Check each .tmb file under a directory')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;inspect' {
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one line of JSON for each file')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;rekey' {
            [CompletionResult]::new('--new-key-file', '--new-key-file', [CompletionResultType]::ParameterName, 'The new key is in FILE')
            [CompletionResult]::new('--new-passphrase-file', '--new-passphrase-file', [CompletionResultType]::ParameterName, 'The new passphrase is in FILE')
            [CompletionResult]::new('--new-passphrase-env', '--new-passphrase-env', [CompletionResultType]::ParameterName, 'The new passphrase is in VAR')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Threads to use [default: all cores]')
            [CompletionResult]::new('--kdf-memory', '--kdf-memory', [CompletionResultType]::ParameterName, 'Argon2 memory, 32K to 2G')
            [CompletionResult]::new('--kdf-passes', '--kdf-passes', [CompletionResultType]::ParameterName, 'Argon2 passes, 1 to 16')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'The old key is in FILE')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'The old key is in FILE')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'The old passphrase is in FILE')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'The old passphrase is in VAR')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Change each .tmb file under a directory')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Change each .tmb file under a directory')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;keystream' {
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'Hex, --decimal or --text; related IVs give it away')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Derive the seed from this key and the IV')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'Derive the seed from this key and the IV')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--iv', '--iv', [CompletionResultType]::ParameterName, 'The IV: use a fresh random one each time')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Stop after SIZE bytes, such as 4096 or 1M')
            [CompletionResult]::new('--length', '--length', [CompletionResultType]::ParameterName, 'Stop after SIZE bytes, such as 4096 or 1M')
            [CompletionResult]::new('--xor', '--xor', [CompletionResultType]::ParameterName, 'XOR over FILE or standard input; again undoes it')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Threads to use [default: all cores]')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Tumblers a block [default: 48, or more]')
            [CompletionResult]::new('--initial-tumblers', '--initial-tumblers', [CompletionResultType]::ParameterName, 'Tumblers of the seed [default: 10, or more]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'xor, or adc: add with carry')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits, a power of two from 32 [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Seed of the table''s shuffle [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Use the JP-table in FILE')
            [CompletionResult]::new('--decimal', '--decimal', [CompletionResultType]::ParameterName, 'The seed is in decimal, not hex')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'The seed is text: its UTF-8 bytes, in NFC')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Write one line of hex')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Print every tumbler set on standard error')
            [CompletionResult]::new('--trace-rings', '--trace-rings', [CompletionResultType]::ParameterName, 'As --trace, with every ring as bytes in hex')
            [CompletionResult]::new('--oscillator', '--oscillator', [CompletionResultType]::ParameterName, 'Salt with the paper''s oscillator too')
            [CompletionResult]::new('--extra-churn', '--extra-churn', [CompletionResultType]::ParameterName, 'Churn each block twice')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;decompose' {
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'How many tumblers [default: the fewest that fit]')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Table bits, 2 to 65536')
            [CompletionResult]::new('--decimal', '--decimal', [CompletionResultType]::ParameterName, 'The seed is in decimal, not hex')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'The seed is text: its UTF-8 bytes, in NFC')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Show the working, and what the generator would use')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print the same as one JSON object for each seed')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;compose' {
            [CompletionResult]::new('--decimal', '--decimal', [CompletionResultType]::ParameterName, 'Print the seed in decimal, not hex')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;churn' {
            [CompletionResult]::new('--ring', '--ring', [CompletionResultType]::ParameterName, 'Use this ring, with bit 0 at the left')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'xor, or adc: add with carry')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits, a power of two from 32 [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Seed of the table''s shuffle [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Use the JP-table in FILE')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Draw the rotations, for up to 64 bits')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Write one line of hex')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;table' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits, a power of two from 32 [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Seed of the table''s shuffle [default: 20130107]')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Write one line of hex')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;cycles' {
            [CompletionResult]::new('--trials', '--trials', [CompletionResultType]::ParameterName, 'Seeds to try')
            [CompletionResult]::new('--max-blocks', '--max-blocks', [CompletionResultType]::ParameterName, 'Give up on a trial after N blocks')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Threads to use [default: all cores]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Seed of the table''s shuffle [default: 20130107]')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Tumblers a block')
            [CompletionResult]::new('--initial-tumblers', '--initial-tumblers', [CompletionResultType]::ParameterName, 'Tumblers of each seed [default: 10]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'xor, or adc: add with carry')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits, a power of two from 32')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object')
            [CompletionResult]::new('--oscillator', '--oscillator', [CompletionResultType]::ParameterName, 'Salt with the paper''s oscillator too')
            [CompletionResult]::new('--extra-churn', '--extra-churn', [CompletionResultType]::ParameterName, 'Churn each block twice')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;completions' {
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;help' {
            [CompletionResult]::new('keygen', 'keygen', [CompletionResultType]::ParameterValue, 'Make a random key or passphrase')
            [CompletionResult]::new('encrypt', 'encrypt', [CompletionResultType]::ParameterValue, 'Encrypt each FILE to FILE.tmb, or a pipe')
            [CompletionResult]::new('decrypt', 'decrypt', [CompletionResultType]::ParameterValue, 'Decrypt each FILE.tmb to FILE, or a pipe')
            [CompletionResult]::new('verify', 'verify', [CompletionResultType]::ParameterValue, 'Check that files decrypt, and write nothing')
            [CompletionResult]::new('inspect', 'inspect', [CompletionResultType]::ParameterValue, 'Show each file''s header and size, unverified')
            [CompletionResult]::new('rekey', 'rekey', [CompletionResultType]::ParameterValue, 'Change the key or passphrase of files')
            [CompletionResult]::new('keystream', 'keystream', [CompletionResultType]::ParameterValue, 'Write the paper''s bitstring or XOR it over data, unauthenticated')
            [CompletionResult]::new('decompose', 'decompose', [CompletionResultType]::ParameterValue, 'Print the tumblers of a seed')
            [CompletionResult]::new('compose', 'compose', [CompletionResultType]::ParameterValue, 'Turn a tumbler set back into its seed')
            [CompletionResult]::new('churn', 'churn', [CompletionResultType]::ParameterValue, 'Rotate a ring by tumblers, and combine the results')
            [CompletionResult]::new('table', 'table', [CompletionResultType]::ParameterValue, 'Write a JP-table')
            [CompletionResult]::new('cycles', 'cycles', [CompletionResultType]::ParameterValue, 'Measure how soon the generator repeats itself')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'tumbler;help;keygen' {
            break
        }
        'tumbler;help;encrypt' {
            break
        }
        'tumbler;help;decrypt' {
            break
        }
        'tumbler;help;verify' {
            break
        }
        'tumbler;help;inspect' {
            break
        }
        'tumbler;help;rekey' {
            break
        }
        'tumbler;help;keystream' {
            break
        }
        'tumbler;help;decompose' {
            break
        }
        'tumbler;help;compose' {
            break
        }
        'tumbler;help;churn' {
            break
        }
        'tumbler;help;table' {
            break
        }
        'tumbler;help;cycles' {
            break
        }
        'tumbler;help;completions' {
            break
        }
        'tumbler;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
