//! The two operations of §2.

/// How a churn combines rotations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op {
    /// Exclusive or.
    #[default]
    Xor,
    /// Add with carry: the integer sum, with the carry out of the top bit dropped.
    Adc,
}
