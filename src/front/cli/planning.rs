//! `--rules` and `--keep`, which mean the same to every command that takes them.

use std::path::{Path, PathBuf};

use super::config::read_toml;
use super::failure::Failure;
use super::{input, output, verdict};
use crate::check::take_over;
use crate::model::limits::CONTEST_MAX_ADDED;
use crate::model::sites::Sites;
use crate::model::{Bill, Instance, Kept, Plan, Rules};
use crate::reading::format::SizeLimit;
use crate::solving::solver::SolveError;

#[derive(Debug, Default, clap::Args)]
pub(super) struct PlanningArgs {
    /// Read prices, protection and ducts from a TOML file
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Keep the fibers that an old plan laid, and its paths for the services that remain
    #[arg(long, num_args = 2, value_names = ["OLD_INSTANCE", "OLD_PLAN"])]
    #[arg(action = clap::ArgAction::Set)]
    keep: Vec<PathBuf>,
}

/// What those flags ask for.
#[derive(Debug, Default)]
pub(crate) struct Planning {
    pub rules: Rules,
    pub kept: Option<Kept>,
}

/// An input's role in a command, and its path if it was given.
pub(super) type Input<'a> = (&'static str, Option<&'a Path>);

impl PlanningArgs {
    pub fn has_rules(&self) -> bool {
        self.rules.is_some()
    }

    pub fn keeps(&self) -> bool {
        !self.keep.is_empty()
    }

    pub fn refuse_for_a_study(&self, max_added: u64) -> Result<(), Failure> {
        if self.has_rules() || self.keeps() || max_added != CONTEST_MAX_ADDED {
            let message =
                "a study holds its own rules, and takes no --rules, --keep or --max-added";
            return Err(Failure::usage(message));
        }
        Ok(())
    }

    /// Refuses stdin for more than one of these files and the command's `other` inputs.
    pub fn refuse_stdin_twice(&self, other: &[Input<'_>]) -> Result<(), Failure> {
        input::refuse_stdin_twice(&[other, &self.inputs()].concat())
    }

    pub fn refuse_overwriting(&self, output: &Path) -> Result<(), Failure> {
        let mut given = self.inputs().into_iter().filter_map(|(role, path)| Some((role, path?)));
        given.try_for_each(|(role, path)| output::refuse_overwriting(output, path, role))
    }

    fn inputs(&self) -> [Input<'_>; 3] {
        let old = |position: usize| self.keep.get(position).map(PathBuf::as_path);
        [
            ("the rules", self.rules.as_deref()),
            ("the old instance", old(0)),
            ("the old plan", old(1)),
        ]
    }

    pub fn read(&self, instance_path: &Path, instance: &Instance) -> Result<Planning, Failure> {
        let is_needed = self.has_rules() || self.keeps();
        let sites = match is_needed {
            true => input::sites_beside(instance_path, instance),
            false => Sites::load_beside(instance_path, instance).ok().flatten(),
        };
        let rules = rules_for(self.rules.as_deref(), instance, sites.as_ref())?;
        let [old_path, plan_path] = &self.keep[..] else {
            return Ok(Planning { rules, kept: None });
        };
        let old = input::read_instance(old_path)?;
        let file = verdict::judge(&input::read_bytes(plan_path, SizeLimit::PLAN)?, &old, u64::MAX)
            .map_err(|why| {
                Failure::rejected(why.with_site_names(old_path, &old).describe(plan_path))
            })?;
        let old_sites = input::sites_beside(old_path, &old);
        let named = |instance: Instance, sites: &Option<Sites>| match sites {
            Some(sites) => instance.with_sites(sites),
            None => instance,
        };
        let (before, now) = (named(old, &old_sites), named(instance.clone(), &sites));
        let kept = take_over(&before, &file.plan, &now).map_err(|difference| {
            Failure::usage(format!(
                "{} is not {} grown: {difference}\n\
                 --keep allows other services, and more nodes and edges",
                input::name(instance_path),
                input::name(old_path),
            ))
        })?;
        Ok(Planning { rules, kept: Some(kept) })
    }
}

impl Planning {
    /// What a valid `plan` costs, unless that is too much to count.
    pub fn bill(&self, instance: &Instance, plan: &Plan) -> Result<Bill, Failure> {
        let bill = self.rules.bill(instance, plan);
        refuse_overflow(bill.total).map(|()| bill)
    }

    /// What was there before, if anything is kept.
    pub fn kept_bill(&self, instance: &Instance) -> Option<Bill> {
        self.kept.as_ref().map(|kept| self.rules.bill(instance, &kept.plan))
    }
}

pub(super) fn refuse_overflow(total: u64) -> Result<(), Failure> {
    if total == u64::MAX { Err(Failure::usage(SolveError::TooDear)) } else { Ok(()) }
}

/// Ducts may name the sites that lie beside the instance.
pub(crate) fn read_rules(
    path: &Path,
    instance_path: &Path,
    instance: &Instance,
) -> Result<Rules, Failure> {
    rules_for(Some(path), instance, input::sites_beside(instance_path, instance).as_ref())
}

fn rules_for(
    path: Option<&Path>,
    instance: &Instance,
    sites: Option<&Sites>,
) -> Result<Rules, Failure> {
    let parse = |text: &str| match sites {
        Some(sites) => sites.rules(text, instance),
        None => Rules::from_toml(text, instance, &[]),
    };
    match path {
        Some(path) => read_toml(path, parse),
        None if sites.is_some() => parse("").map_err(Failure::usage),
        None => Ok(Rules::default()),
    }
}
