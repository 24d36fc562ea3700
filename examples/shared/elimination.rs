//! Gaussian elimination on rows of bits, where adding two rows is XOR.

use super::bits::Bits;

/// Rows in echelon form: no two have their first 1 in the same place.
///
/// Only the first `width` bits of a row are eliminated. Any later bits are carried through the
/// same XORs, as the right-hand side of an equation is.
pub struct Basis {
    /// For each of the first `width` bits, the row whose first 1 is there.
    pivots: Vec<Option<Bits>>,
}

impl Basis {
    pub fn new(width: usize) -> Self {
        Self { pivots: vec![None; width] }
    }

    /// XORs rows of the basis into `row` to clear its first `width` bits, and returns the result.
    /// Returns `None` if no rows of the basis clear them.
    pub fn cancel(&self, mut row: Bits) -> Option<Bits> {
        let stuck_at = self.reduce(&mut row);
        if stuck_at.is_some() { None } else { Some(row) }
    }

    /// Does the same as [`cancel`](Self::cancel), but a row that cannot be cleared joins the basis.
    pub fn cancel_or_insert(&mut self, mut row: Bits) -> Option<Bits> {
        let Some(stuck_at) = self.reduce(&mut row) else { return Some(row) };
        self.pivots[stuck_at] = Some(row);
        None
    }

    /// Clears the 1s of `row` in order, and returns the index of the first that has no pivot row.
    /// Returns `None` if all of the first `width` bits became 0.
    fn reduce(&self, row: &mut Bits) -> Option<usize> {
        let width = self.pivots.len();
        let mut start = 0;
        while let Some(index) = row.first_one(start)
            && index < width
        {
            let Some(pivot) = &self.pivots[index] else { return Some(index) };
            row.xor(pivot, index);
            start = index;
        }
        None
    }
}

/// Finds sets of `rows` that XOR to zero, each as ascending indices. Every other such set is a
/// combination of the ones returned. The rows must be of one length.
pub fn zero_sets(rows: &[Bits]) -> Vec<Vec<usize>> {
    let width = rows.first().map_or(0, Bits::len);
    let mut basis = Basis::new(width);
    let mut sets = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        // Each row carries a label bit of its own, so a sum of rows shows which rows went into it.
        let mut labelled = row.padded(rows.len());
        labelled.set(width + index, true);
        if let Some(sum) = basis.cancel_or_insert(labelled) {
            sets.push((0..rows.len()).filter(|label| sum.get(width + label)).collect());
        }
    }
    sets
}

/// Finds a set of `rows` that XOR to `target`, as ascending indices.
pub fn solve(mut rows: Vec<Bits>, target: Bits) -> Option<Vec<usize>> {
    // Rows that XOR to the target make a zero set together with the target.
    let target_index = rows.len();
    rows.push(target);
    let mut set = zero_sets(&rows).into_iter().find(|set| set.contains(&target_index))?;
    set.retain(|&index| index != target_index);
    Some(set)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row of three words, with a 1 at each of `ones`.
    fn row(ones: &[usize]) -> Bits {
        (0..130).map(|index| ones.contains(&index)).collect()
    }

    fn rows() -> Vec<Bits> {
        vec![row(&[0, 64]), row(&[63]), row(&[64, 129]), row(&[0, 129]), row(&[])]
    }

    #[test]
    fn zero_sets_name_the_rows_that_cancel() {
        assert_eq!(zero_sets(&rows()), [vec![0, 2, 3], vec![4]]);
    }

    #[test]
    fn solve_finds_a_sum_only_if_there_is_one() {
        assert_eq!(solve(rows(), row(&[0, 63, 64])), Some(vec![0, 1]));
        assert_eq!(solve(rows(), row(&[129])), None);
    }
}
