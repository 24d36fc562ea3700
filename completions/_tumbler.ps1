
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
            [CompletionResult]::new('encrypt', 'encrypt', [CompletionResultType]::ParameterValue, 'Encrypt files, directories or a pipe')
            [CompletionResult]::new('decrypt', 'decrypt', [CompletionResultType]::ParameterValue, 'Decrypt files, directories or a pipe')
            [CompletionResult]::new('verify', 'verify', [CompletionResultType]::ParameterValue, 'Check that encrypted files are intact')
            [CompletionResult]::new('inspect', 'inspect', [CompletionResultType]::ParameterValue, 'Show an encrypted file''s settings and size')
            [CompletionResult]::new('rekey', 'rekey', [CompletionResultType]::ParameterValue, 'Change the key or passphrase of files')
            [CompletionResult]::new('keystream', 'keystream', [CompletionResultType]::ParameterValue, 'Write the cipher''s raw output, or XOR it with data')
            [CompletionResult]::new('decompose', 'decompose', [CompletionResultType]::ParameterValue, 'Print the tumblers of a seed')
            [CompletionResult]::new('compose', 'compose', [CompletionResultType]::ParameterValue, 'Turn a tumbler set back into its seed')
            [CompletionResult]::new('churn', 'churn', [CompletionResultType]::ParameterValue, 'Rotate a ring by tumblers, and combine the results')
            [CompletionResult]::new('table', 'table', [CompletionResultType]::ParameterValue, 'Write the public ring that the cipher starts from')
            [CompletionResult]::new('cycles', 'cycles', [CompletionResultType]::ParameterValue, 'Measure how soon the cipher repeats itself')
            [CompletionResult]::new('attack', 'attack', [CompletionResultType]::ParameterValue, 'Find the tumblers or the seed behind an output')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'tumbler;keygen' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the key to FILE, which must not exist')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the key to FILE, which must not exist')
            [CompletionResult]::new('--bits', '--bits', [CompletionResultType]::ParameterName, 'Bits in the key, 128 to 512')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--kdf-memory', '--kdf-memory', [CompletionResultType]::ParameterName, 'Memory per passphrase guess [default: 256M]')
            [CompletionResult]::new('--kdf-passes', '--kdf-passes', [CompletionResultType]::ParameterName, 'Passes over that memory, 1 to 16 [default: 3]')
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
            [CompletionResult]::new('-u', '-u', [CompletionResultType]::ParameterName, 'Skip up-to-date files; for backups, use =changed')
            [CompletionResult]::new('--update', '--update', [CompletionResultType]::ParameterName, 'Skip up-to-date files; for backups, use =changed')
            [CompletionResult]::new('--prune', '--prune', [CompletionResultType]::ParameterName, 'Remove outputs whose originals are gone')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'Use the key in FILE, in place of a passphrase')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--kdf-memory', '--kdf-memory', [CompletionResultType]::ParameterName, 'Memory per passphrase guess [default: 256M]')
            [CompletionResult]::new('--kdf-passes', '--kdf-passes', [CompletionResultType]::ParameterName, 'Passes over that memory, 1 to 16 [default: 3]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Use T tumblers in each block, 48 to 106 [default: 48]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--stdout', '--stdout', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--preserve', '--preserve', [CompletionResultType]::ParameterName, 'Keep each file''s permissions and date')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'List what would be done, and change nothing')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Encrypt each file under a directory')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Encrypt each file under a directory')
            [CompletionResult]::new('--rm', '--rm', [CompletionResultType]::ParameterName, 'Delete each original once it is safely encrypted')
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'Write the output as text, for mail or pasting')
            [CompletionResult]::new('--armor', '--armor', [CompletionResultType]::ParameterName, 'Write the output as text, for mail or pasting')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say what is done with each file, or why not')
            [CompletionResult]::new('--pure', '--pure', [CompletionResultType]::ParameterName, 'Encrypt with the paper''s weak cipher alone, without AES')
            [CompletionResult]::new('--oscillator', '--oscillator', [CompletionResultType]::ParameterName, 'Mix the paper''s oscillator into the tumblers')
            [CompletionResult]::new('--extra-churn', '--extra-churn', [CompletionResultType]::ParameterName, 'Churn each block twice')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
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
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--stdout', '--stdout', [CompletionResultType]::ParameterName, 'Write to standard output, as -o - does')
            [CompletionResult]::new('--preserve', '--preserve', [CompletionResultType]::ParameterName, 'Keep each file''s permissions and date')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'List what would be done, and change nothing')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Decrypt each .tmb file under a directory')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Decrypt each .tmb file under a directory')
            [CompletionResult]::new('--skip-existing', '--skip-existing', [CompletionResultType]::ParameterName, 'Write only the files that are missing')
            [CompletionResult]::new('--salvage', '--salvage', [CompletionResultType]::ParameterName, 'Rescue the intact parts of a damaged file')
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
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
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
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--kdf-memory', '--kdf-memory', [CompletionResultType]::ParameterName, 'Memory per guess, 32K to 2G')
            [CompletionResult]::new('--kdf-passes', '--kdf-passes', [CompletionResultType]::ParameterName, 'Passes over that memory, 1 to 16')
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
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'Start from this seed, which is in hex')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Derive the seed from this key and the IV')
            [CompletionResult]::new('--key-file', '--key-file', [CompletionResultType]::ParameterName, 'Derive the seed from this key and the IV')
            [CompletionResult]::new('--passphrase-file', '--passphrase-file', [CompletionResultType]::ParameterName, 'Read the passphrase from FILE, and do not ask')
            [CompletionResult]::new('--passphrase-env', '--passphrase-env', [CompletionResultType]::ParameterName, 'Read the passphrase from the variable VAR')
            [CompletionResult]::new('--iv', '--iv', [CompletionResultType]::ParameterName, 'Vary the output by this IV, which is in hex')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Stop after SIZE bytes, such as 4096 or 1M')
            [CompletionResult]::new('--length', '--length', [CompletionResultType]::ParameterName, 'Stop after SIZE bytes, such as 4096 or 1M')
            [CompletionResult]::new('--xor', '--xor', [CompletionResultType]::ParameterName, 'XOR the output with FILE or standard input')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Tumblers in each block [default: 48 or more]')
            [CompletionResult]::new('--initial-tumblers', '--initial-tumblers', [CompletionResultType]::ParameterName, 'Tumblers from the seed [default: 10 or more]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Start from the ring in FILE, as `table` writes it')
            [CompletionResult]::new('--decimal', '--decimal', [CompletionResultType]::ParameterName, 'The seed is in decimal, not hex')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'The seed is text, not hex')
            [CompletionResult]::new('--write-iv', '--write-iv', [CompletionResultType]::ParameterName, 'Draw a random IV, and write it before the XOR')
            [CompletionResult]::new('--read-iv', '--read-iv', [CompletionResultType]::ParameterName, 'Take the IV from the data''s first 48 bytes')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Write one line of hex')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Print every tumbler set on standard error')
            [CompletionResult]::new('--trace-rings', '--trace-rings', [CompletionResultType]::ParameterName, 'Print every ring too, in hex')
            [CompletionResult]::new('--oscillator', '--oscillator', [CompletionResultType]::ParameterName, 'Mix the paper''s oscillator into the tumblers')
            [CompletionResult]::new('--extra-churn', '--extra-churn', [CompletionResultType]::ParameterName, 'Churn each block twice')
            [CompletionResult]::new('--hex-in', '--hex-in', [CompletionResultType]::ParameterName, 'The data of --xor is hex, not raw bytes')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;decompose' {
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'Give the seed as an option, as for keystream')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'How many tumblers [default: the fewest that fit]')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring, 2 to 65536')
            [CompletionResult]::new('--blocks', '--blocks', [CompletionResultType]::ParameterName, 'Print the cipher''s tumbler sets for its first N blocks')
            [CompletionResult]::new('--iv', '--iv', [CompletionResultType]::ParameterName, 'With --blocks, vary the sets by this IV, which is in hex')
            [CompletionResult]::new('--decimal', '--decimal', [CompletionResultType]::ParameterName, 'The seed is in decimal, not hex')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'The seed is text, not hex')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Show each step, and the first tumblers of the cipher')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print those steps as one JSON object for each seed')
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
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Start from the ring in FILE, as `table` writes it')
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
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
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
            [CompletionResult]::new('--trials', '--trials', [CompletionResultType]::ParameterName, 'Try N seeds')
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'Follow this one seed, which is in hex')
            [CompletionResult]::new('--iv', '--iv', [CompletionResultType]::ParameterName, 'Give every trial this IV, which is in hex')
            [CompletionResult]::new('--max-blocks', '--max-blocks', [CompletionResultType]::ParameterName, 'Give up on a trial after N blocks')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Start from the ring in FILE, as `table` writes it')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Tumblers in each block')
            [CompletionResult]::new('--initial-tumblers', '--initial-tumblers', [CompletionResultType]::ParameterName, 'Tumblers from each seed [default: 10]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring: 32, 64 and so on')
            [CompletionResult]::new('--decimal', '--decimal', [CompletionResultType]::ParameterName, 'The seed is in decimal, not hex')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'The seed is text, not hex')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object')
            [CompletionResult]::new('--oscillator', '--oscillator', [CompletionResultType]::ParameterName, 'Mix the paper''s oscillator into the tumblers')
            [CompletionResult]::new('--extra-churn', '--extra-churn', [CompletionResultType]::ParameterName, 'Churn each block twice')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;attack' {
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('subset-sum', 'subset-sum', [CompletionResultType]::ParameterValue, 'Search for the tumblers of a churned ring, from its start')
            [CompletionResult]::new('divide', 'divide', [CompletionResultType]::ParameterValue, 'Find the tumblers of a whole churned ring, by division')
            [CompletionResult]::new('related-ivs', 'related-ivs', [CompletionResultType]::ParameterValue, 'Find a seed from the first blocks of 25 related IVs')
            [CompletionResult]::new('xor', 'xor', [CompletionResultType]::ParameterValue, 'Write the XOR of two or more files')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'tumbler;attack;subset-sum' {
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'How many tumblers made the ring')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Start from the ring in FILE, as `table` writes it')
            [CompletionResult]::new('--hex-in', '--hex-in', [CompletionResultType]::ParameterName, 'The data is hex, not raw bytes')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data is hex, not raw bytes')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;attack;divide' {
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring [default: 65536]')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Start from the ring in FILE, as `table` writes it')
            [CompletionResult]::new('--hex-in', '--hex-in', [CompletionResultType]::ParameterName, 'The data is hex, not raw bytes')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data is hex, not raw bytes')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;attack;related-ivs' {
            [CompletionResult]::new('--iv', '--iv', [CompletionResultType]::ParameterName, 'Start from this IV [default: 000102 and so on to 2f]')
            [CompletionResult]::new('--tumblers', '--tumblers', [CompletionResultType]::ParameterName, 'Tumblers in each block, from 24 up [default: 48 or more]')
            [CompletionResult]::new('--op', '--op', [CompletionResultType]::ParameterName, 'Combine by xor, or add by adc')
            [CompletionResult]::new('--table-seed', '--table-seed', [CompletionResultType]::ParameterName, 'Shuffle the first ring by N [default: 20130107]')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Start from the ring in FILE, as `table` writes it')
            [CompletionResult]::new('--table-size', '--table-size', [CompletionResultType]::ParameterName, 'Bits in the ring [default: 65536]')
            [CompletionResult]::new('--hex-in', '--hex-in', [CompletionResultType]::ParameterName, 'The data is hex, not raw bytes')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data is hex, not raw bytes')
            [CompletionResult]::new('--list', '--list', [CompletionResultType]::ParameterName, 'Print the 25 IVs, and read nothing')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;attack;xor' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to OUT; - is standard output')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing output file')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Write one line of hex')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print only how many bits of the result are 1')
            [CompletionResult]::new('--hex-in', '--hex-in', [CompletionResultType]::ParameterName, 'Every file is hex, not raw bytes')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no progress, notes or warnings')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'tumbler;attack;help' {
            [CompletionResult]::new('subset-sum', 'subset-sum', [CompletionResultType]::ParameterValue, 'Search for the tumblers of a churned ring, from its start')
            [CompletionResult]::new('divide', 'divide', [CompletionResultType]::ParameterValue, 'Find the tumblers of a whole churned ring, by division')
            [CompletionResult]::new('related-ivs', 'related-ivs', [CompletionResultType]::ParameterValue, 'Find a seed from the first blocks of 25 related IVs')
            [CompletionResult]::new('xor', 'xor', [CompletionResultType]::ParameterValue, 'Write the XOR of two or more files')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'tumbler;attack;help;subset-sum' {
            break
        }
        'tumbler;attack;help;divide' {
            break
        }
        'tumbler;attack;help;related-ivs' {
            break
        }
        'tumbler;attack;help;xor' {
            break
        }
        'tumbler;attack;help;help' {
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
            [CompletionResult]::new('encrypt', 'encrypt', [CompletionResultType]::ParameterValue, 'Encrypt files, directories or a pipe')
            [CompletionResult]::new('decrypt', 'decrypt', [CompletionResultType]::ParameterValue, 'Decrypt files, directories or a pipe')
            [CompletionResult]::new('verify', 'verify', [CompletionResultType]::ParameterValue, 'Check that encrypted files are intact')
            [CompletionResult]::new('inspect', 'inspect', [CompletionResultType]::ParameterValue, 'Show an encrypted file''s settings and size')
            [CompletionResult]::new('rekey', 'rekey', [CompletionResultType]::ParameterValue, 'Change the key or passphrase of files')
            [CompletionResult]::new('keystream', 'keystream', [CompletionResultType]::ParameterValue, 'Write the cipher''s raw output, or XOR it with data')
            [CompletionResult]::new('decompose', 'decompose', [CompletionResultType]::ParameterValue, 'Print the tumblers of a seed')
            [CompletionResult]::new('compose', 'compose', [CompletionResultType]::ParameterValue, 'Turn a tumbler set back into its seed')
            [CompletionResult]::new('churn', 'churn', [CompletionResultType]::ParameterValue, 'Rotate a ring by tumblers, and combine the results')
            [CompletionResult]::new('table', 'table', [CompletionResultType]::ParameterValue, 'Write the public ring that the cipher starts from')
            [CompletionResult]::new('cycles', 'cycles', [CompletionResultType]::ParameterValue, 'Measure how soon the cipher repeats itself')
            [CompletionResult]::new('attack', 'attack', [CompletionResultType]::ParameterValue, 'Find the tumblers or the seed behind an output')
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
        'tumbler;help;attack' {
            [CompletionResult]::new('subset-sum', 'subset-sum', [CompletionResultType]::ParameterValue, 'Search for the tumblers of a churned ring, from its start')
            [CompletionResult]::new('divide', 'divide', [CompletionResultType]::ParameterValue, 'Find the tumblers of a whole churned ring, by division')
            [CompletionResult]::new('related-ivs', 'related-ivs', [CompletionResultType]::ParameterValue, 'Find a seed from the first blocks of 25 related IVs')
            [CompletionResult]::new('xor', 'xor', [CompletionResultType]::ParameterValue, 'Write the XOR of two or more files')
            break
        }
        'tumbler;help;attack;subset-sum' {
            break
        }
        'tumbler;help;attack;divide' {
            break
        }
        'tumbler;help;attack;related-ivs' {
            break
        }
        'tumbler;help;attack;xor' {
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
