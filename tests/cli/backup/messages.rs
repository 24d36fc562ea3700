//! What a backup says about what it did, and about what to do next.

use crate::sandbox::*;

#[test]
fn a_second_backup_is_pointed_to_update_first() {
    let dir = Sandbox::with_mirror();
    dir.refuses("tumbler encrypt -rk key s -o b", 1, "hint: --update=changed").says("-f");
}
