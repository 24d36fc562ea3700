//! A secret is never locked behind itself, whatever the command, the flags and the kind of secret.

use crate::sandbox::*;

/// A file that holds a secret, and the flags that give that secret. `s/held` is a copy of the file.
const SECRETS: [(&str, &str); 9] = [
    ("key", "-k s/held"),
    ("key", "-k key"),
    ("key", "-k <(cat key)"),
    ("key", "-k locked --passphrase-file pass"),
    ("locked", "-k s/held --passphrase-file pass"),
    ("locked", "-k <(cat locked) --passphrase-file pass"),
    ("pass", "-k locked --passphrase-env P"),
    ("pass", "--passphrase-file s/held --kdf-memory 32K"),
    ("pass", "--passphrase-env P --kdf-memory 32K"),
];

const SET_UP: &str =
    "export P='open sesame' Q='another passphrase'; rm -rf s b; mkdir s b; echo 1 > s/a";

/// The only useful copy, which is older than its original.
const PROTECT: &str = "tumbler encrypt -qa s/held -o b/ --passphrase-env Q --kdf-memory 32K
    touch -t 200101010000 b/held.tmb; cp b/held.tmb protected";

#[test]
fn no_command_locks_any_kind_of_secret_behind_itself() {
    let dir = Sandbox::new();
    dir.sh("tumbler encrypt -a key --passphrase-file pass --kdf-memory 32K -o locked; tumbler keygen -o old").ok();
    for (file, secret) in SECRETS {
        let start = format!("{SET_UP}; cp {file} s/held");
        let kept = format!("cmp {file} s/held");
        for inputs in ["-r s -o b", "s/a s/held -o b/"] {
            let encrypt = format!("tumbler encrypt {secret} {inputs}");
            for flags in ["--rm", "-f --rm", "--update=changed --rm"] {
                dir.sh(&format!("{start}; {encrypt} {flags}; {kept}; test ! -e s/a")).ok();
            }
            for flags in
                ["-f", "-f --rm", "-u", "-fu", "--update=changed", "-f --update=changed --rm"]
            {
                let mirror = format!("tumbler encrypt {secret} -u s/a -o b/; {PROTECT}");
                let script = format!("{encrypt} {flags}; {kept}; cmp protected b/held.tmb");
                dir.sh(&format!("{start}; {mirror}; {script}")).ok().says("skipped 's/held'");
            }
        }

        let verify = format!("tumbler verify {}", secret.replace("--kdf-memory 32K", ""));
        let mirror = format!("tumbler encrypt {secret} s/a -o b/; {PROTECT}");
        dir.sh(&format!("{start}; {mirror}; {verify} -r b --against s")).prints("");

        let new = secret
            .replace("-k ", "--key-file ")
            .replace("--key", "--new-key")
            .replace("--pass", "--new-pass");
        let rekey = format!("tumbler encrypt -rk old s -o b; tumbler rekey -rk old {new} b");
        dir.sh(&format!("{start}; {rekey}; tumbler decrypt -ck old b/held.tmb"))
            .prints(dir.read(file))
            .says("skipped 'b/held.tmb', which holds the new secret");
    }
}
