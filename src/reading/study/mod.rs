//! From `study.toml` and its tables to a [`Study`].

mod absent;
mod after;
#[cfg(feature = "cli")]
mod draft;
mod earlier;
mod identity;
mod inventory;
mod lit_doubts;
mod lit_routes;
mod lit_rows;
mod lit_table;
mod naming;
mod options;
mod result_tables;
mod settings;
mod spectrum;
mod tables;
mod timeline;

use std::path::{Path, PathBuf};

use crate::model::study::validate::{assume_amplifiers, name_columns, validate};
use crate::model::study::{InputError, Notes, Remark, Study, Tables};
use crate::reading::config::TomlText;
use crate::reading::format::SizeLimit;
use crate::reading::format::text::decode;
use crate::reading::import::{Files, Source};
#[cfg(feature = "cli")]
pub(crate) use draft::draft;
pub(crate) use naming::limits_by_name;
pub(crate) use result_tables::ResultReader;
use settings::Settings;

/// The settings of a study and its tables, before those are read.
///
/// ```
/// use fiberplan::import::Source;
/// use fiberplan::study::Inputs;
///
/// let mut inputs = Inputs::from_toml("channels = 40", ".")?;
/// inputs.links = Some(Source::new("links", "source,target,km\nLyon,Paris,465"));
/// inputs.demands = Some(Source::new("demands", "id,source,target\nS1,Paris,Lyon"));
/// let study = inputs.read(|remark| eprintln!("{remark}"))?;
/// assert_eq!(study.cables[0].name, "Lyon - Paris");
/// # Ok::<(), fiberplan::study::InputError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inputs {
    /// In any format that the import reads. It must be given.
    pub links: Option<Source>,
    /// Positions, in place of those that come with the links.
    pub sites: Option<Source>,
    /// In place of those that come with the links.
    pub demands: Option<Source>,
    /// The paths that are in service.
    pub lit: Option<Source>,
    /// An earlier result, whose fibers are laid and whose circuits are lit.
    pub after: Option<Tables>,
    /// The folder that `after` was read from.
    pub(crate) after_folder: Option<PathBuf>,
    /// The files that were opened, but for those of `after`.
    pub(crate) paths: Vec<PathBuf>,
    settings: Settings,
}

impl Study {
    /// Reads a `study.toml` and the files that it names. `tell` hears what was assumed, changed or
    /// doubted, before an error too.
    pub fn read(path: impl AsRef<Path>, tell: impl FnMut(Remark)) -> Result<Self, InputError> {
        Inputs::open(path)?.read(tell)
    }
}

impl Inputs {
    /// Opens a `study.toml`, or the one in a folder, and the files that it names.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        let path = if path.is_dir() { path.join("study.toml") } else { path.into() };
        let name = path.display().to_string();
        let bytes = SizeLimit::SETTINGS.read_file(&path);
        let bytes =
            bytes.map_err(|why| InputError::told(&name, format!("cannot read {name}: {why}")))?;
        let text = decode(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        let mut inputs = Self::parse(&name, &text, path.parent().unwrap_or(&path))?;
        inputs.settings.title = inputs.settings.title.or_else(|| title_of(&path));
        inputs.paths.push(path);
        Ok(inputs)
    }

    /// The same for the text of such a file, whose paths start from `folder`.
    pub fn from_toml(text: &str, folder: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::parse("settings", text, folder.as_ref())
    }

    /// The same for settings that were never text.
    #[cfg(feature = "python")]
    pub(crate) fn from_table(table: toml::Table, folder: &Path) -> Result<Self, InputError> {
        settings::read(table, "settings", "", folder)
    }

    fn parse(name: &str, text: &str, folder: &Path) -> Result<Self, InputError> {
        let blame = |why| InputError::told(name, format!("{name}: {why}"));
        // Text pasted from a page has spaces that TOML refuses, but a file's name may have them too.
        let plain = text.replace(['\u{a0}', '\u{3000}'], " ");
        let text = if TomlText(text).parse::<toml::Table>().is_ok() { text } else { &plain };
        let table = TomlText(text).parse().map_err(blame)?;
        // A frequency such as 191.325 has no thousands, and nor has a factor such as 1.075.
        let may_be_thousands = |key: &str| {
            !["grid", "step_ghz", "scale", "detour"].contains(&key) && !key.ends_with("_thz")
        };
        TomlText(text).refuse_ambiguous(may_be_thousands).map_err(blame)?;
        settings::read(table, name, text, folder)
    }

    /// Reads the tables. `tell` hears what was assumed, changed or doubted, before an error too.
    pub fn read(self, tell: impl FnMut(Remark)) -> Result<Study, InputError> {
        let mut notes = Notes::default();
        let study = self.assemble(&mut notes);
        notes.into_remarks().into_iter().for_each(tell);
        study
    }

    fn assemble(self, notes: &mut Notes) -> Result<Study, InputError> {
        let Self { links, sites, demands, lit, after, settings, .. } = self;
        let refuse =
            |why: &str| InputError::told(&settings.name, format!("{}: {why}", settings.name));
        let links = links.ok_or_else(|| refuse("no `links` under [files]"))?;
        if lit.is_some() && after.is_some() {
            return Err(refuse("give `lit` or `after`, not both; a result holds all that is lit"));
        } else if settings.after_year.is_some() && after.is_none() {
            return Err(refuse("`after_year` needs `after`, a result folder, under [files]"));
        }
        let files = Files { topology: links, sites, demands };
        let Some(mut study) = tables::read(&files, &settings, notes) else {
            return Err(notes.faults.refusal());
        };
        let read_lit =
            |file| notes.on(file, |notes| lit_table::read(file, &study, &settings.options, notes));
        let inventory = lit.as_ref().and_then(read_lit);
        settings.lay_ducts(&mut study, notes);
        if !notes.faults.questions.is_empty() {
            // Whatever else seems wrong may only follow from a guess.
            return Err(notes.faults.refusal());
        } else if study.services.is_empty() && lit.is_none() && after.is_none() {
            notes.faults.refuse()?;
            return Err(refuse("there are no demands, and nothing is lit"));
        }
        // What is lit has these columns under the titles that the route sheet gave them.
        name_columns(&mut study, notes);
        let lacks_amplifiers = inventory.as_ref().is_some_and(|found| !found.has_amplifiers);
        let mut earlier_start = None;
        match (inventory, after) {
            (Some(inventory), _) => inventory::light(inventory, &mut study, notes),
            (None, Some(mut earlier)) => {
                notes.about("after");
                earlier_start = timeline::rewind(&mut earlier, settings.after_year, notes);
                after::follow(earlier, &mut study, notes);
            }
            (None, None) => naming::name_services(&mut study, &[], &[], &Default::default()),
        }
        let mut model = validate(study, notes)?;
        if lacks_amplifiers {
            assume_amplifiers(&mut model, notes);
        }
        if let Some(first) = earlier_start {
            timeline::require_order(&model, first, notes);
        }
        notes.faults.refuse().map(|()| model.study)
    }
}

/// The file's name, or its folder's if the file has the usual one.
fn title_of(path: &Path) -> Option<String> {
    let path = std::path::absolute(path).ok()?;
    let stem = path.file_stem().filter(|&stem| stem != "study");
    Some(stem.or_else(|| path.parent()?.file_name())?.to_string_lossy().into())
}
