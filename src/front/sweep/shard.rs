//! One machine's slice of a sweep.

use std::str::FromStr;

/// Slice `I/N`, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// Every Nth item, so that slices differ in size by one at most.
    pub fn slice<T>(self, items: &[T]) -> impl Iterator<Item = &T> {
        items.iter().skip(self.number - 1).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/').map(|(number, count)| (number.parse(), count.parse()));
        match parts {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { number, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 2/8"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::super::testing::manifest;
    use super::*;

    #[test]
    fn slices_share_out_the_runs_and_each_meets_every_configuration() {
        let runs = manifest(3, 2, 4).runs();
        let mut seen = HashSet::new();
        for shard in ["1/3", "2/3", "3/3"].map(|text| text.parse::<Shard>().unwrap()) {
            assert!(shard.slice(&runs).all(|run| seen.insert(&run.id)));
            let met: HashSet<_> = shard.slice(&runs).map(|run| run.candidate).collect();
            assert_eq!(met.len(), 3);
        }
        assert_eq!(seen.len(), runs.len());
    }

    #[test]
    fn a_slice_outside_the_count_is_refused() {
        assert!(
            ["0/2", "3/2", "1/0", "2", "a/b"].iter().all(|text| text.parse::<Shard>().is_err())
        );
    }
}
