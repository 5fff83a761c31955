//! The folder of results. Each run has a file of its own, written all at once, so a kill loses
//! only the runs under way and any number of machines can share the folder without a lock.

use std::collections::HashSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::front::cli::config::read_toml_within;
use crate::front::cli::failure::Failure;
use crate::front::cli::output::{self, write_text};
use crate::front::sweep::{
    Manifest, Plot, Ranking, Record, Records, Run, write_ranking_csv, write_runs_csv,
};
use crate::reading::format::{SizeLimit, digest};

const MANIFEST: &str = "manifest.toml";
const RUNS: &str = "runs";
const RANKING_FILES: [&str; 4] = ["ranking.txt", "ranking.csv", "ranking.svg", "winner.toml"];

pub(super) struct Folder<'a>(&'a Path);

impl<'a> Folder<'a> {
    /// Makes `path` the folder of this sweep. The runs of an earlier one stay, and a race goes on
    /// from a shorter one.
    pub fn create(path: &'a Path, manifest: &mut Manifest) -> Result<Self, Failure> {
        fs::create_dir_all(path.join(RUNS))
            .map_err(|error| Failure::cannot("create", path, error))?;
        let folder = Self(path);
        output::probe(&folder.record_path("probe"))?;
        if path.join(MANIFEST).exists() {
            // Refuses to replace another program's file, or a later version's.
            let (_, earlier) = Self::open(path)?;
            manifest.go_on_from(&earlier);
            if earlier.build != manifest.build {
                let kept = path.join(format!("manifest-{}.toml", &digest(&earlier.build)[..8]));
                write_text(&kept, &earlier.to_toml())?;
                output::warn(format_args!(
                    "{} holds the results of another build of fiberplan; its runs stay there, but \
                     are not used; `--merge {}` ranks them",
                    path.display(),
                    kept.display()
                ));
            }
        }
        folder.save_manifest(manifest)?;
        Ok(folder)
    }

    /// `path` is a folder of results, or one of the manifests in it.
    pub fn open(path: &'a Path) -> Result<(Self, Manifest), Failure> {
        let (folder, file) = match path.parent() {
            Some(folder) if path.is_file() && folder.join(RUNS).is_dir() => (folder, path.into()),
            _ => (path, path.join(MANIFEST)),
        };
        if !file.is_file() {
            let path = path.display();
            return Err(Failure::usage(format!(
                "{path} is not the results of a sweep: it has no {MANIFEST}"
            )));
        }
        Ok((Self(folder), read_toml_within(SizeLimit::RECORD, &file, Manifest::parse)?))
    }

    pub fn save_manifest(&self, manifest: &Manifest) -> Result<(), Failure> {
        write_text(&self.0.join(MANIFEST), &manifest.to_toml())
    }

    /// Those of `runs` that are finished.
    pub fn records(&self, runs: &[Run]) -> Result<Records, Failure> {
        let mut records = Records::new();
        for run in runs {
            let path = self.record_path(&run.id);
            let bytes = match SizeLimit::RECORD.read_file(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                read => read.map_err(|error| Failure::cannot("read", &path, error))?,
            };
            match Record::parse(&bytes)
                .map_err(|why| Failure::usage(format!("{}: {why}", path.display())))?
            {
                Some(record) if record.id == run.id => drop(records.insert(run.id.clone(), record)),
                _ => output::warn(format_args!(
                    "{} is damaged, so its run counts as not done",
                    path.display()
                )),
            }
        }
        Ok(records)
    }

    pub fn save(&self, record: &Record) -> Result<(), Failure> {
        write_text(&self.record_path(&record.id), &record.to_json())
    }

    /// Returns the ranking as text, if the records give one.
    pub fn write_reports(
        &self,
        manifest: &Manifest,
        records: &Records,
    ) -> Result<Option<String>, Failure> {
        if records.values().map(|record| &record.build).collect::<HashSet<_>>().len() > 1 {
            output::warn(
                "these runs are from several builds; if their solvers differ, the ranking is unfair",
            );
        }
        output::write_file(&self.0.join("runs.csv"), |out| write_runs_csv(manifest, records, out))?;
        let paths = RANKING_FILES.map(|name| self.0.join(name));
        let Some(ranking) = Ranking::new(manifest, records) else {
            // An earlier sweep's winner must not pass for this one's.
            return paths.iter().try_for_each(|path| remove(path)).map(|()| None);
        };
        let [text, csv, plot, winner] = paths;
        let table = ranking.to_string();
        write_text(&text, &table)?;
        output::write_file(&csv, |out| write_ranking_csv(&ranking, out))?;
        write_text(&plot, &Plot(&ranking).to_string())?;
        write_text(&winner, &ranking.winner())?;
        Ok(Some(table))
    }

    fn record_path(&self, id: &str) -> PathBuf {
        self.0.join(RUNS).join(format!("{id}.json"))
    }
}

fn remove(path: &Path) -> Result<(), Failure> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(Failure::cannot("remove", path, error))
        }
        _ => Ok(()),
    }
}
