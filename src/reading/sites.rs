//! The stored form: versioned JSON, tied to its network by a fingerprint.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fxhash::FxHashMap;

use crate::model::config::ConfigError;
use crate::model::quote::{quoted, relayed};
use crate::model::sites::{Coordinates, Site, Sites};
use crate::model::{CableId, Instance, Rules};
use crate::reading::format::text::decode;
use crate::reading::format::{SizeLimit, digest};

const VERSION: u32 = 1;

/// Why the file beside an instance cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct SitesError {
    path: PathBuf,
    cause: String,
}

#[derive(serde::Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(serde::Deserialize)]
struct Stored {
    network: String,
    coordinates: Coordinates,
    sites: Vec<Site>,
    amplifier_sites: Option<usize>,
    #[serde(default)]
    cables: Vec<String>,
    /// The [`traffic`] that `services` are the names of.
    traffic: Option<String>,
    #[serde(default)]
    services: Vec<String>,
}

impl Sites {
    /// `net.txt.sites.json` for `net.txt`: no two instances share one.
    pub fn path_beside(instance_path: &Path) -> PathBuf {
        let mut path = instance_path.as_os_str().to_owned();
        path.push(".sites.json");
        path.into()
    }

    /// Reads the file beside the instance, if there is one. It has a site for each node.
    pub fn load_beside(
        instance_path: &Path,
        instance: &Instance,
    ) -> Result<Option<Self>, SitesError> {
        let path = Self::path_beside(instance_path);
        let parsed = match SizeLimit::RECORD.read_file(&path) {
            Ok(bytes) => Self::parse(&bytes, instance),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Err(error) => Err(error.to_string()),
        };
        parsed.map(Some).map_err(|cause| SitesError { path, cause })
    }

    /// [`Rules::from_toml`] for the `instance` of these sites. The rules also know what the import
    /// found: which sites lie inside a link, and which parallel edges of one length are one cable.
    pub fn rules(&self, text: &str, instance: &Instance) -> Result<Rules, ConfigError> {
        let mut rules = Rules::read(text, instance, &self.names(), self.amplifier_sites)?;
        let mut numbers = FxHashMap::default();
        for (edge, name) in instance.edges().iter().zip(&self.cables) {
            let next = CableId::at(numbers.len());
            rules.terms.cable_of.push(*numbers.entry((edge.cable(), name)).or_insert(next));
        }
        Ok(rules)
    }

    /// Writes one site a line, so that the file is easy to edit and to compare.
    pub fn write(&self, instance: &Instance, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "{{\n  \"version\": {VERSION},")?;
        writeln!(out, "  \"network\": \"{}\",", fingerprint(instance))?;
        writeln!(out, "  \"coordinates\": {},", serde_json::to_string(&self.coordinates)?)?;
        writeln!(out, "  \"amplifier_sites\": {},", self.amplifier_sites)?;
        if !self.cables.is_empty() {
            writeln!(out, "  \"cables\": {},", serde_json::to_string(&self.cables)?)?;
        }
        if !self.services.is_empty() {
            writeln!(out, "  \"traffic\": \"{}\",", traffic(instance))?;
            writeln!(out, "  \"services\": {},", serde_json::to_string(&self.services)?)?;
        }
        write!(out, "  \"sites\": [")?;
        for (index, site) in self.sites.iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            write!(out, "{comma}\n    {}", serde_json::to_string(site)?)?;
        }
        writeln!(out, "\n  ]\n}}")
    }

    fn parse(bytes: &[u8], instance: &Instance) -> Result<Self, String> {
        let text = decode(bytes);
        let malformed = |error| format!("not a sites file: {}", relayed(error));
        let Versioned { version } = serde_json::from_str(&text).map_err(malformed)?;
        if version > VERSION {
            return Err(format!("version {version} needs a newer fiberplan"));
        }
        let Stored {
            network,
            coordinates,
            sites,
            amplifier_sites,
            cables,
            traffic: named,
            mut services,
        } = serde_json::from_str(&text).map_err(malformed)?;
        let amplifier_sites = amplifier_sites.unwrap_or_else(|| uncounted_amplifier_sites(&sites));
        if named != Some(traffic(instance)) || services.len() != instance.services().len() {
            services.clear();
        }
        let fits =
            amplifier_sites <= sites.len() && [0, instance.edges().len()].contains(&cables.len());
        if !fits || sites.len() != instance.node_count() || network != fingerprint(instance) {
            return Err("it describes another network than the instance beside it; \
                        import the network again, or delete this file"
                .into());
        }
        let is_nowhere = |site: &&Site| site.position.is_some_and(|at| !coordinates.admit(at));
        match sites.iter().find(is_nowhere) {
            Some(site) => Err(format!("the position of {} is out of range", quoted(&site.name))),
            None => Ok(Self { coordinates, sites, amplifier_sites, cables, services }),
        }
    }
}

/// Covers only which nodes the edges join: names outlive edits of lengths, limits and services.
fn fingerprint(instance: &Instance) -> String {
    let ends = instance.edges().iter().flat_map(|edge| edge.ends);
    let bytes: Vec<u8> = ends.flat_map(|node| node.0.to_le_bytes()).collect();
    digest(bytes)[..16].to_owned()
}

/// The names of services are dropped when the services are edited.
fn traffic(instance: &Instance) -> String {
    let numbers =
        instance.services().iter().flat_map(|one| [one.source.0, one.target.0, one.paths]);
    digest(numbers.flat_map(u32::to_le_bytes).collect::<Vec<_>>())[..16].to_owned()
}

/// Migrates a file without `amplifier_sites`. The import listed them last, and named them so.
fn uncounted_amplifier_sites(sites: &[Site]) -> usize {
    sites.iter().rev().take_while(|site| site.name.contains(" amplifier ")).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Edge, NodeId, Reach};

    const STORED: &str = include_str!("../../tests/fixtures/sites/version-1.json");

    fn network(links: [[u32; 2]; 2]) -> Instance {
        let length = Reach { distance: 5, hops: 1 };
        let edges = links.map(|ends| Edge { ends: ends.map(NodeId), length });
        Instance::new(3, 4, length, edges.into(), Vec::new()).unwrap()
    }

    fn refusal(text: &str) -> String {
        Sites::parse(text.as_bytes(), &network([[0, 1], [1, 2]])).unwrap_err()
    }

    #[test]
    fn version_1_opens_and_survives_a_round_trip() {
        let instance = network([[0, 1], [1, 2]]);
        let sites = Sites::parse(STORED.as_bytes(), &instance).unwrap();
        assert_eq!(sites.coordinates, Coordinates::Geographic);
        assert_eq!(sites[NodeId(0)].name, "Zürich");
        assert_eq!(sites[NodeId(0)].position, Some([8.54, 47.37]));
        assert!(sites[NodeId(1)].placed && !sites[NodeId(0)].placed);
        assert_eq!(sites[NodeId(2)].position, None);

        let mut written = Vec::new();
        sites.write(&instance, &mut written).unwrap();
        assert_eq!(Sites::parse(&written, &instance).unwrap(), sites);
    }

    #[test]
    fn only_a_file_without_a_count_tells_its_amplifier_sites_by_name() {
        let instance = network([[0, 1], [1, 2]]);
        let uncounted = STORED.replace("Basel", "A - B amplifier 1");
        let migrated = Sites::parse(uncounted.as_bytes(), &instance).unwrap();
        assert_eq!(migrated.amplifier_sites, 1);

        let mut written = Vec::new();
        Sites { amplifier_sites: 0, ..migrated }.write(&instance, &mut written).unwrap();
        assert_eq!(Sites::parse(&written, &instance).unwrap().amplifier_sites, 0);
    }

    #[test]
    fn another_network_of_the_same_size_is_noticed() {
        let error = Sites::parse(STORED.as_bytes(), &network([[0, 2], [1, 2]])).unwrap_err();
        assert!(error.contains("another network"), "{error}");
    }

    #[test]
    fn later_versions_and_impossible_positions_are_refused() {
        assert!(refusal(r#"{"version": 2}"#).contains("newer"));
        assert!(refusal(&STORED.replace("47.37", "147.37")).contains("Zürich"));
    }

    #[test]
    fn an_instance_may_have_no_sites() {
        let folder = tempfile::tempdir().unwrap();
        let loaded = Sites::load_beside(&folder.path().join("a.txt"), &network([[0, 1], [1, 2]]));
        assert!(loaded.unwrap().is_none());
    }
}
