//! A configuration as TOML that explains itself.

use crate::model::config::Config;
use crate::model::config::schema::Parameter;

const INTRODUCTION: &str = "\
# The parameters of fiberplan: the run, the few that matter most, and then each stage in turn.
# Prices inside the search are in slots. A slot is one channel of one fiber.
";

impl Config {
    /// Every parameter under its meaning and range, as text that [`Config::from_toml`] reads.
    /// The run's budget comes first, then the parameters that matter most, then each stage.
    pub fn to_toml(&self) -> String {
        let is_main = |parameter: &&Parameter| Self::MAIN.contains(&parameter.key);
        let (main, others): (Vec<Parameter>, Vec<_>) = Self::PARAMETERS.iter().partition(is_main);
        let stages = others.chunk_by(|a, b| a.stage == b.stage);
        let mut groups: Vec<_> = stages.map(|group| (group[0].stage, group)).collect();
        groups.insert(1, ("What matters most", &main));

        let values = self.to_table();
        let mut text = INTRODUCTION.to_owned();
        for (heading, group) in groups {
            text += &format!("\n# ==== {heading} ====\n");
            for Parameter { key, stage, meaning, least, most } in group {
                let stage = if *stage == heading { String::new() } else { format!(" {stage}.") };
                let (meaning, value) = (meaning.join("\n#"), &values[*key]);
                let range = format!("{} to {}", brief(*least), brief(*most));
                text += &format!("\n#{meaning}\n#{stage} Range: {range}.\n{key} = {value}\n");
            }
        }
        text
    }
}

/// `1e9` rather than a row of zeros.
fn brief(number: f64) -> String {
    if number.abs() >= 1e6 { format!("{number:e}") } else { number.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_main_parameters_follow_the_run_and_each_stage_has_one_heading() {
        let text = Config::default().to_toml();
        let groups: Vec<_> = text.split("\n# ==== ").skip(1).collect();
        assert!(groups[0].contains("\nseconds = "));
        assert!(Config::MAIN.iter().all(|key| groups[1].contains(&format!("\n{key} = "))));
        let headings = groups.iter().map(|group| group.lines().next());
        assert_eq!(headings.collect::<std::collections::HashSet<_>>().len(), groups.len());
    }
}
