//! The ranking in words, for people.

use std::fmt::{self, Formatter};

use super::effects::{Effect, Finding};
use super::{FinalResult, Ranking, Row};
use crate::front::sweep::costs::Score;
use crate::front::sweep::paired::Estimate;
use crate::results::words::aligned;

impl fmt::Display for Ranking<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { manifest, finished, failed, .. } = self;
        let sizes = [manifest.candidates.len(), manifest.instances.len(), manifest.seeds.len()];
        let [configs, instances, seeds] = sizes;
        writeln!(f, "configurations: {configs}, instances: {instances}, seeds: {seeds}")?;
        writeln!(f, "runs finished: {finished} of {}, failed: {failed}", manifest.run_count())?;
        let score = match manifest.score {
            Score::Geometric => "the geometric mean of costs",
            Score::Mean => "the mean of costs",
        };
        writeln!(f, "ranked by {score}")?;
        self.write_rows(f)?;
        self.write_instances(f)?;
        self.write_effects(f)?;
        writeln!(f)?;
        self.conclusions().iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

impl Ranking<'_> {
    /// The leader's configuration, ready for `--config`.
    pub fn winner(&self) -> String {
        let leader = self.rows[0].candidate;
        let candidate = &self.manifest.candidates[leader];
        // Results of a later version may hold keys that this one cannot describe.
        let body =
            candidate.config().map_or_else(|_| candidate.to_toml(), |config| config.to_toml());
        format!(
            "# First in a sweep, after {} of its {} runs: {}\n# {}\n\
             # The budget and thread count are the sweep's; --seconds and --threads override them.\n\n{body}",
            self.finished,
            self.manifest.run_count(),
            self.manifest.label(leader),
            self.conclusions().join("\n# "),
        )
    }

    /// Whether the leader is clear, in a sentence.
    pub(in crate::front::sweep) fn verdict(&self) -> String {
        match (self.rows.iter().filter(|row| row.leading).count(), self.undecided) {
            _ if self.rows.len() == 1 => {
                "There is one configuration, and nothing to compare it with.".into()
            }
            (1, 0) if self.manifest.race.is_some() => "The leader outlasted the rest.".into(),
            (1, 0) => "The leader is clearly ahead of the rest.".into(),
            (1, undecided) => format!(
                "The leader is clearly ahead of the second, but {undecided} lower ones vary too much to be ruled out."
            ),
            (leaders, _) => format!(
                "No clear winner: the {leaders} leaders cannot be told apart by these runs."
            ),
        }
    }

    fn conclusions(&self) -> Vec<String> {
        let (manifest, mut lines) = (self.manifest, vec![self.verdict()]);
        if self.rows[1..].iter().any(|row| row.leading) {
            lines.push("They are marked *. More seeds or instances may separate them.".into());
        }
        match &self.final_test {
            Some(test) => lines.extend(self.describe_final_test(test)),
            None if manifest.race.is_some() || self.rows.len() == 1 => {}
            None => lines.extend(self.describe_gain()),
        }
        let is_racing = manifest.race.is_some() && self.final_test.is_none();
        if is_racing || self.finished < manifest.run_count() {
            lines.push("The sweep is incomplete, so this ranking is provisional.".into());
        }
        let (all, ranked) = (manifest.candidates.len(), self.rows.len());
        if manifest.race.is_none() && ranked < all {
            let left_out = all - ranked;
            lines.push(format!(
                "It leaves out {left_out} of {all} configurations, which lack runs."
            ));
        }
        lines
    }

    /// The leader against the baseline, on the seeds that picked it.
    fn describe_gain(&self) -> Vec<String> {
        let leader = &self.rows[0];
        match leader.versus.all {
            _ if self.manifest.baseline.is_none() => {
                vec![
                    "The defaults took no part; `baseline = true` compares each row with them."
                        .into(),
                ]
            }
            _ if self.is_baseline(leader) => vec!["Nothing beat the baseline.".into()],
            Some(estimate) => vec![
                format!("Against the baseline, the leader {}.", self.describe(estimate)),
                "Luck helped to pick it on these seeds; `race = true` tests a winner on fresh ones."
                    .into(),
            ],
            None => Vec::new(),
        }
    }

    fn describe_final_test(&self, test: &FinalResult) -> Vec<String> {
        let &FinalResult { rounds, failed: [failed, baseline_failed], .. } = test;
        let chosen = self.manifest.race.as_ref().and_then(|race| race.final_test);
        if chosen.is_some_and(|chosen| chosen.winner == chosen.baseline) {
            return vec![
                "The winner has the baseline's parameters, so there is no gain to test on fresh seeds."
                    .into(),
            ];
        }
        let mut lines = vec![format!(
            "Final test of the winner against the baseline, in {rounds} rounds on fresh seeds:"
        )];
        if let Some(estimate) = test.versus.all {
            lines.push(format!("  the winner {}", self.describe(estimate)));
            let instances = self.manifest.instances.iter().zip(&test.versus.by_instance);
            let line = |(name, percent): (&str, _)| {
                format!("  {} on {}", self.signed(percent), name.escape_debug())
            };
            let instances = instances.filter(|_| self.manifest.instances.len() > 1);
            lines.extend(instances.map(|(case, &percent)| line((&case.name, percent))));
        }
        if failed + baseline_failed > 0 {
            lines.push(format!("  failed runs: winner {failed}, baseline {baseline_failed}"));
        }
        let [low, high] = test.versus.all.and_then(|all| all.interval).unwrap_or_default();
        let verdict = if failed > baseline_failed || (failed == baseline_failed && low > 0.0) {
            "The winner is worse than the baseline: keep the defaults."
        } else if failed < baseline_failed || high < 0.0 {
            "The gain over the defaults is confirmed."
        } else {
            "No gain over the defaults is confirmed. More `final_seeds` narrow the interval."
        };
        lines.push(verdict.into());
        lines
    }

    /// Such as `costs 1.2% less (95% interval of the difference: -2.0% to -0.4%)`.
    fn describe(&self, Estimate { percent, interval }: Estimate) -> String {
        let side = if percent > 0.0 { "more" } else { "less" };
        let interval = match interval {
            Some(ends) => format!("95% interval of the difference: {}", self.interval(ends)),
            None => "one round gives no interval".into(),
        };
        format!("costs {} {side} ({interval})", self.percent(Some(percent.abs())))
    }

    fn write_rows(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let has_baseline = self.rows.iter().any(|row| self.is_baseline(row));
        let mut head = vec!["rank ", "above best", "spread", "mean cost"];
        head.extend(has_baseline.then_some(["vs baseline", "95% interval"]).into_iter().flatten());
        head.extend(["runs", "failed", "configuration"]);
        let cells = |(rank, row): (usize, &Row)| {
            let mut cells = vec![format!("{rank}{}", if row.leading { '*' } else { ' ' })];
            cells.extend([self.percent(row.score), self.percent(row.spread())]);
            let cost = |cost: f64| format!("{cost:.*}", if cost < 1e4 { 2 } else { 0 });
            cells.push(row.mean_cost.map_or("-".into(), cost));
            if self.is_baseline(row) {
                cells.extend(["baseline".into(), String::new()]);
            } else if has_baseline {
                let interval = row.versus.all.and_then(|all| all.interval);
                cells.push(self.signed(row.versus.all.map(|all| all.percent)));
                cells.push(interval.map_or("-".into(), |ends| self.interval(ends)));
            }
            cells.extend([row.runs.to_string(), row.failed.to_string()]);
            cells.push(self.manifest.label(row.candidate));
            cells
        };
        write_table(f, &head, (1..).zip(&self.rows).map(cells), &[head.len() - 1])
    }

    fn write_instances(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let instances = &self.manifest.instances;
        if instances.len() == 1 || self.rows.len() == 1 || self.rows[0].versus.all.is_none() {
            return Ok(());
        }
        write!(f, "\nAgainst the baseline, by instance:")?;
        let names = instances.iter().map(|case| case.name.as_str());
        let head: Vec<_> = ["rank"].into_iter().chain(names).collect();
        let cells = |(rank, row): (usize, &Row)| {
            let percents = row.versus.by_instance.iter().map(|&percent| self.signed(percent));
            [rank.to_string()].into_iter().chain(percents).collect()
        };
        let rows = (1..).zip(&self.rows).filter(|(_, row)| !self.is_baseline(row));
        write_table(f, &head, rows.map(cells), &[])
    }

    fn write_effects(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.rows.len() == 1 {
            return Ok(());
        }
        let cells = |Effect { key, finding, percent }: &Effect| {
            let finding = match finding {
                Finding::DecidedFailures => "mattered: some values failed where others did not",
                Finding::Mattered => "mattered",
                Finding::WithinNoise => "within the noise",
                Finding::ChangedNothing => "changed nothing",
                Finding::OneValue => "had one value",
            };
            vec![key.clone(), self.percent(*percent), finding.into()]
        };
        let head = ["parameter", "worst over best", "finding"];
        write_table(f, &head, self.effects.iter().map(cells), &[0, 2])
    }

    fn percent(&self, value: Option<f64>) -> String {
        value.map_or("-".into(), |value| format!("{value:.*}%", self.decimals))
    }

    fn signed(&self, value: Option<f64>) -> String {
        value.map_or("-".into(), |value| format!("{value:+.*}%", self.decimals))
    }

    fn interval(&self, [low, high]: [f64; 2]) -> String {
        format!("{} to {}", self.signed(Some(low)), self.signed(Some(high)))
    }
}

/// After a line break. Columns are set flush right, but for those in `words`.
fn write_table(
    f: &mut Formatter<'_>,
    head: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
    words: &[usize],
) -> fmt::Result {
    let head: Vec<_> = head.iter().map(ToString::to_string).collect();
    let rows: Vec<_> = [head].into_iter().chain(rows).collect();
    writeln!(f, "\n{}", aligned(&rows, |column| words.contains(&column)))
}
