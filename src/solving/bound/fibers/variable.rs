//! A variable that the rows share, and the pull of their multipliers on it.

#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub least: f64,
    /// Where the multipliers push it, if it had no least value.
    pub wanted: f64,
    /// What the rows pay for a unit of it.
    pub paid: f64,
    /// How far it moves when that changes by 1.
    pub step_size: f64,
}

impl Variable {
    pub fn value(&self) -> f64 {
        self.wanted.max(self.least)
    }

    pub fn pay(&mut self, more: f64) {
        self.paid += more;
        self.wanted += more * self.step_size;
    }

    /// Takes one step along the `profit` of a unit, apart from what the rows pay.
    pub fn advance(&mut self, profit: f64) {
        self.wanted = self.value() + (profit + self.paid) * self.step_size;
    }
}
