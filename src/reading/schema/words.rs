//! The closed sets of values. A cell is one of a set as a whole, in any case and punctuation.

use super::Title;
use super::key;

/// Of several statuses in one row, the last in this order counts.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Word {
    InService, Planned, Retired, No, Yes, Working, Protection, Both, Forward, Backward,
}

/// The spellings of each meaning. The first meaning is that of an empty cell.
pub(crate) type Words = &'static [(Word, &'static str)];

const IN_SERVICE: &str = "inservice|operational|operating|active|inuse|inactiveuse|used|inoperation|\
    live|lit|existing|built|installed|deployed|connected|commissioned|provisioned|configured|\
    delivered|production|inproduction|working|enabled|online|up|ok|is|yes|y|true|aktiv|inbetrieb";
const PLANNED: &str = "planned|proposed|planning|inplanning|design|designed|underconstruction|\
    inconstruction|construction|inbuild|future|candidate|ordered|onorder|pending|provisioning|\
    staged|staging|geplant|imbau";
const RETIRED: &str = "retired|decommissioned|decom|decommed|deprovisioned|outofservice|\
    notinservice|oos|abandoned|removed|dismantled|disused|ceased|cancelled|canceled|terminated|\
    disconnected|deleted|withdrawn|expired|obsolete|endoflife|eol|no|n|false|stillgelegt|\
    außerbetrieb|ausserbetrieb|gekundigt";
const LEAVING: &str = "decommissioning|deprovisioning";
const NO: &str = "no|n|false|0|off|nein|non|✗|✘|☐";
const YES: &str = "yes|y|true|1|x|on|ja|oui|wahr|✓|✔|☑|✅";

pub(super) const OF_LINKS: Words = &[
    (Word::InService, IN_SERVICE),
    (Word::Planned, PLANNED),
    // As OFDS uses it: built, but not lit.
    (Word::Planned, "inactive"),
    (Word::Retired, RETIRED),
    (Word::Retired, LEAVING),
];
pub(super) const OF_DEMANDS: Words = &[
    (Word::InService, IN_SERVICE),
    (Word::InService, PLANNED),
    (
        Word::InService,
        "new|kept|moved|open|requested|approved|confirmed|committed|firm|forecast|inprogress",
    ),
    (Word::Retired, RETIRED),
    (Word::Retired, LEAVING),
    (Word::Retired, "rejected|lost"),
];
/// A path that is planned, or on its way out, may hold its channel or not.
pub(super) const OF_LIT: Words =
    &[(Word::InService, IN_SERVICE), (Word::InService, "kept|new|moved"), (Word::Retired, RETIRED)];
pub(super) const FLAGS: Words = &[(Word::No, NO), (Word::Yes, YES)];
pub(super) const ONE_WAY: Words = &[
    (Word::No, NO),
    (Word::No, "both|bidirectional|bidi|bi|twoway|duplex|undirected"),
    (Word::Yes, YES),
    (Word::Yes, "directed|unidirectional|uni|oneway|simplex"),
    (Word::Yes, FORWARD),
    (Word::Yes, BACKWARD),
];
pub(super) const ROLES: Words = &[
    (Word::Working, "working|work|w|primary|main|active|worker"),
    (Word::Protection, "protection|protect|protecting|p|backup|secondary|standby|spare"),
];
const FORWARD: &str = "forward|fwd|az|ab|atoz|atob|a2z|tx|east|eastbound|go";
const BACKWARD: &str = "backward|reverse|rev|return|za|ba|ztoa|btoa|z2a|rx|west|westbound";
pub(super) const WAYS: Words = &[
    (Word::Both, "both|bidirectional|bidi|bi|twoway|duplex"),
    (Word::Forward, FORWARD),
    (Word::Backward, BACKWARD),
];
/// Schemes that give a circuit a second path of its own, and the words for none.
pub(super) const SCHEMES: Words = &[
    (Word::No, NO),
    (
        Word::No,
        "none|unprotected|notprotected|nonprotected|noprotection|unprot|single|singlepath|linear|keine|ungeschutzt|na",
    ),
    (Word::Yes, YES),
    (
        Word::Yes,
        "protected|dedicated|dedicatedprotection|dpp|sncp|osncp|snc|olp|ops|opsm|ycable|ysplitter|splitter|\
        upsr|oupsr|aps|msp|och|ochp|path|pathprotected|pathprotection|client|line|dual|dualpath|redundant|diverse|geschutzt",
    ),
];

impl Word {
    pub(super) fn of(text: &str, words: Words) -> Option<Self> {
        let key = key(text);
        let typed = if key.is_empty() { text.trim_end_matches('\u{fe0f}') } else { &key };
        let is_typed = |(_, spellings): &&(_, &str)| spellings.split('|').any(|one| one == typed);
        words.iter().find(is_typed).map(|&(word, _)| word)
    }

    /// The status that the phrases in a longer `text` suggest. It answers no question.
    pub(crate) fn suggested(text: &str, words: Words) -> Option<Self> {
        let parts = Title::new(text).words();
        let phrases =
            (0..parts.len()).flat_map(|at| (at..parts.len().min(at + 3)).map(move |to| at..=to));
        let phrases = phrases.map(|range| parts[range].concat()).filter(|phrase| phrase.len() > 2);
        let found: Vec<_> = phrases.filter_map(|phrase| Self::of(&phrase, words)).collect();
        let is_denied = parts.iter().any(|part| part == "not" || part == "no") && !found.is_empty();
        (is_denied || found.contains(&Self::Retired))
            .then_some(Self::Retired)
            .or(found.first().copied())
    }

    /// How an answer spells it.
    pub(crate) fn name(self) -> &'static str {
        #[rustfmt::skip]
        const NAMES: [&str; 10] = [
            "in service", "planned", "retired", "no", "yes", "working", "protection", "both", "forward", "backward",
        ];
        NAMES[self as usize]
    }
}
