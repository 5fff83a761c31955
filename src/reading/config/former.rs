//! The keys of earlier releases. Every setting passes through here, whether it comes from a config,
//! a sweep file, a sweep's results, a flag or Python.

use Former::{Renamed, Retired};

/// What has become of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Former {
    /// Its value is ignored, with a note.
    Retired,
    /// Its value goes to this key.
    #[cfg_attr(not(test), allow(dead_code, reason = "no key has had to be renamed"))]
    Renamed(&'static str),
}

pub(super) const FORMER_KEYS: &[(&str, Former)] = &[
    ("flow_share", Retired),
    ("fresh_pair_share", Retired),
    #[cfg(test)]
    ("former_seed", Renamed("seed")),
];

/// The key's present name. A retired key keeps its own.
pub(super) fn present_name(key: &str) -> &str {
    match FORMER_KEYS.iter().find(|&&(former, _)| former == key) {
        Some(&(_, Renamed(name))) => name,
        _ => key,
    }
}

/// `key`, if it is retired.
pub(super) fn retired(key: &str) -> Option<&'static str> {
    FORMER_KEYS.iter().find(|&&entry| entry == (key, Retired)).map(|&(key, _)| key)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Config;
    use crate::reading::config::{Layers, Setting};

    #[test]
    fn every_former_key_opens() {
        let defaults = Config::default().to_table();
        for &(key, former) in FORMER_KEYS {
            let text = match former {
                Retired => format!("{key} = 0.5"),
                Renamed(name) => format!("{key} = {}", defaults[name]),
            };
            let layers = Layers(vec![Setting::all_in(&text).unwrap()]);
            assert_eq!(layers.config(), Config::default(), "{key}");
            assert_eq!(layers.notes().len(), usize::from(former == Retired), "{key}");
        }
    }

    #[test]
    fn a_renamed_key_keeps_its_value_and_its_kind() {
        assert_eq!(Config::from_toml("former_seed = 7").unwrap().seed, 7);
        assert!(Config::from_toml("former_seed = 7.5").is_err());
    }
}
