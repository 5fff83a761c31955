//! A planner's tables: read right, or asked about.

mod import;
mod init;
mod inventories;
mod kinds;
mod settings;

use fiberplan::Config;
use fiberplan::import::Source;
use fiberplan::study::{Choice, Fault, InputError, Inputs, State, Study};

const RING: &str = "cable,source,target,km\nK1,Alder,Birch,80\nK2,Birch,Cedar,70\nK3,Cedar,Dune,60\nK4,Dune,Alder,120";

/// The settings of a study, and its links, sites, demands and lit paths. An empty one is not given.
#[derive(Clone, Debug)]
struct Case {
    settings: toml::Table,
    tables: [String; 4],
}

fn case(settings: &str) -> Case {
    let tables = [RING, "", "id,source,target\nW1,Alder,Cedar", ""].map(String::from);
    Case { settings: settings.parse().unwrap(), tables }
}

impl Case {
    fn with(mut self, table: usize, text: &str) -> Self {
        self.tables[table] = text.into();
        self
    }

    fn links(self, text: &str) -> Self {
        self.with(0, text)
    }

    fn sites(self, text: &str) -> Self {
        self.with(1, text)
    }

    fn demands(self, text: &str) -> Self {
        self.with(2, text)
    }

    fn lit(self, text: &str) -> Self {
        self.with(3, text)
    }

    fn read(&self) -> Result<Study, InputError> {
        let mut inputs = Inputs::from_toml(&self.settings.to_string(), ".")?;
        let mut tables = ["links", "sites", "demands", "lit"].iter().zip(&self.tables);
        let mut next = || {
            tables
                .next()
                .filter(|(_, text)| !text.is_empty())
                .map(|(name, text)| Source::new(*name, &**text))
        };
        (inputs.links, inputs.sites, inputs.demands, inputs.lit) = (next(), next(), next(), next());
        inputs.read(drop)
    }

    #[track_caller]
    fn study(&self) -> Study {
        self.read().unwrap_or_else(|error| panic!("{}{:?}\n{error}", self.settings, self.tables))
    }

    /// The circuits, paths, lit circuits, added fibers and km of its plan.
    #[track_caller]
    fn figures(&self) -> [f64; 5] {
        let config = Config::from_toml("iterations = 200\nthreads = 1").unwrap();
        let tables = self.study().plan(&config).unwrap().tables;
        let circuits = |is_counted: fn(State) -> bool| {
            let counted = tables.routes.iter().filter(|route| is_counted(route.state));
            std::collections::BTreeSet::from_iter(
                counted.map(|route| (&route.service, route.circuit)),
            )
            .len() as f64
        };
        let fibers = tables.build.iter().map(|purchase| f64::from(purchase.fibers)).sum();
        let km = tables.routes.iter().map(|route| route.km).sum::<f64>().round();
        [
            circuits(|_| true),
            tables.routes.len() as f64,
            circuits(|state| state == State::Kept),
            fibers,
            km,
        ]
    }

    /// As if its lines were pasted, each in place of a line with the same key.
    fn answered(&self, choice: &Choice) -> Self {
        fn merge(table: &mut toml::Table, line: toml::Table) {
            for (key, value) in line {
                match (table.get_mut(&key), value) {
                    (Some(toml::Value::Table(old)), toml::Value::Table(new)) => merge(old, new),
                    (_, value) => _ = table.insert(key, value),
                }
            }
        }
        let mut case = self.clone();
        choice.lines().iter().for_each(|line| merge(&mut case.settings, line.parse().unwrap()));
        case
    }

    /// Its questions, which mention `word`. Each line of each gives a plan, where the other
    /// questions get their first.
    #[track_caller]
    fn asks(&self, word: &str) -> Vec<Fault> {
        let Err(error) = self.read() else {
            panic!("no question about {word} in {:?}", self.tables)
        };
        assert!(error.to_string().contains(word), "no {word:?} in:\n{error}");
        let questions: Vec<_> =
            error.faults.iter().filter(|fault| !fault.choices.is_empty()).cloned().collect();
        assert!(!questions.is_empty(), "no way out of:\n{error}");
        for (asked, question) in questions.iter().enumerate() {
            for choice in &question.choices {
                let others = questions.iter().enumerate().filter(|&(other, _)| other != asked);
                others
                    .fold(self.answered(choice), |case, (_, other)| {
                        case.answered(&other.choices[0])
                    })
                    .figures();
            }
        }
        questions
    }

    /// With the first answer to each of its questions about `word`.
    #[track_caller]
    fn first_answer(&self, word: &str) -> Self {
        self.asks(word)
            .iter()
            .fold(self.clone(), |case, question| case.answered(&question.choices[0]))
    }

    #[track_caller]
    fn fails(&self, cause: &str) {
        let error = self.read().expect_err(cause).to_string();
        assert!(error.contains(cause), "no {cause:?} in:\n{error}");
    }
}
