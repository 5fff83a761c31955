//! Every field of links, sites, demands and lit paths.

use super::Kind::{self, Demands, Links, Lit, Sites};
use super::{Declaration, Grammar, NETWORK, Title, words};
use crate::model::limits::{
    MAX_CHANNELS, MAX_EDGES, MAX_PATHS_PER_SERVICE, MAX_REACH, MAX_SERVICES,
};

/// What a column or an attribute holds. Its declaration says what that means.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Source, Target, SourceRegion, TargetRegion, Status, Year, Retire, Unit,
    Km, Fibers, Strands, Hops, Cable, Price, BuildPrice, MaxFibers, Reserved, Risks, Channels,
    Medium, Directed, Geometry, Network,
    Name, Latitude, Longitude,
    Service, Count, Gbps, Paths, Protection, MaxKm, MaxMs, Avoid, Via, Mode, Diverse, Direction,
    Circuit, Role, Route, Channel, Frequency, Ghz, Cables, FiberNumbers, Amplifiers, Movable,
    SpareRoute, SpareChannel, SpareCables,
}

/// The lists of words that patterns name as `@group`.
pub(super) fn group(word: &'static str) -> &'static str {
    match word {
        "@a" => "source|src|from|origin|originating|a|von",
        "@z" => "target|dst|dest|destination|to|terminating|b|z|nach",
        // These alone may as well be dates or numbers of columns.
        "@a2" => "start|1|local|near|head|ingress|west",
        "@z2" => "end|2|remote|far|tail|egress|sink|east",
        "@end" => "end|side|point|endpoint|termination|term",
        "@place" => {
            "site|node|location|loc|pop|station|place|facility|building|exchange|office|hub|datacenter|dc|clli|standort"
        }
        "@device" => "device|roadm|equipment|shelf|ne",
        "@naming" => "name|id|code|clli|slug",
        "@id" => "id|no|nr|number|ref|reference|code",
        "@count" => {
            "n|nb|no|nr|num|number|nbof|noof|nrof|numof|numberof|count|qty|total|required|requested|needed|existing|demand"
        }
        // `Channel no` names one channel, where `Channel count` counts them.
        "@tally" => "count|qty|num|nbof|noof|numof|numberof",
        "@line" => "link|span|segment|section|circuit|route|path|trunk|line",
        "@service" => "service|demand|circuit|connection|lightpath|wave|order",
        "@channel" => "channel|ch|chan|kanal|lambda|wavelength|wave|λ",
        "@frequency" => "frequency|freq|frequenz|wavelength|lambda|λ",
        "@route" => "route|path|routing|sites|nodes|sitelist|nodelist|hoplist",
        "@working" => "working|work|primary|main",
        "@spare" => "protection|protect|protecting|prot|backup|secondary|standby|spare",
        "@currency" => "eur|usd|gbp|chf|jpy|cny|inr|cad|aud|brl|sek|nok|dkk|pln",
        "@max" => "max|maximum|limit",
        "@stage" => {
            "operational|oper|op|admin|administrative|lifecycle|life|inventory|current|provisioning|install|build|asset|record|network|plant|physical"
        }
        _ => word,
    }
}

const fn field(
    field: Field,
    kinds: &'static [Kind],
    [name, meaning]: [&'static str; 2],
    grammar: Grammar,
    titles: &'static [&'static str],
    hints: &'static str,
) -> Declaration {
    Declaration { field, kinds, name, meaning, grammar, titles, rule: |_| None, hints }
}

/// The untitled first column in which pandas writes its index.
const INDEX: &str = "~column1|unnamed0";
const ROWS: &[Kind] = &[Links, Demands, Lit];
const FIBERS: Grammar = Grammar::Whole(0, MAX_EDGES as u32);
const FIBER_HINTS: &str = "fiber|pair|strand|core|faser";
const SPARE_HINTS: &str = "protect|prot|backup|secondary|standby|spare|alternat|restor|return";
const STATUS: &[&str] = &[
    "status|lifecycle|betriebsstatus, status @stage? cable|fiber|site|node|channel|wavelength|@line|@service? code|cd|name|label?, lifecycle state|stage|phase, \
     state @stage cable|fiber|channel|@line|@service?",
    "~state|stage|phase|condition|zustand cable|fiber|channel|@line|@service?, active|enabled|inservice|inuse|live|operational is?",
];
const RETIRE: &[&str] = &["retire", "~retired|decommissioned is?"];
const RETIRE_HINTS: &str =
    "decom|retir|cease|disconnect|deleted|eol|endoflife|expir|terminat, end date|year";
const STATUS_HINTS: &str = "status|lifecycle";

#[rustfmt::skip]
pub(super) static ALL: &[Declaration] = &[
    field(Field::Source, ROWS, ["source", "one end"], Grammar::Name, &[
        "@a end? name?, @a|@a2 @end? site|node name?", "@a|@a2 @end? @place @naming? service|@line?",
        "@a|@a2 @end @naming? service|@line?, @a @naming", "@a|@a2 @end? city|town|stadt @naming?",
        "s|start|1 @naming?", "@a|@a2 @end? @device @naming?",
    ], ""),
    field(Field::Target, ROWS, ["target", "the other end"], Grammar::Name, &[
        "@z end? name?, @z|@z2 @end? site|node name?", "@z|@z2 @end? @place @naming? service|@line?",
        "@z|@z2 @end @naming? service|@line?, @z @naming", "@z|@z2 @end? city|town|stadt @naming?",
        "t|end|2 @naming?", "@z|@z2 @end? @device @naming?",
    ], ""),
    // `namesakes` reads these two, where sites share a name.
    field(Field::SourceRegion, ROWS, ["source_region", "what tells sites of one name apart"], Grammar::Name, &[
        "@a|@a2 @end? @place? state|province|region|county|district|prefecture @naming?",
        "@a|@a2 @end? @place? country|cc @naming?", "@a|@a2 @end? @place? city|town|zip|postcode",
        "@a|@a2 @end? @place|city id|code|clli",
    ], ""),
    field(Field::TargetRegion, ROWS, ["target_region", "what tells sites of one name apart"], Grammar::Name, &[
        "@z|@z2 @end? @place? state|province|region|county|district|prefecture @naming?",
        "@z|@z2 @end? @place? country|cc @naming?", "@z|@z2 @end? @place? city|town|zip|postcode",
        "@z|@z2 @end? @place|city id|code|clli",
    ], ""),

    // Links.
    Declaration { rule: Title::length_rank, ..field(Field::Km, &[Links], ["km", "the lengths"], Grammar::Length, &[], "") },
    field(Field::Unit, &[Links], ["unit", "the unit of the lengths"], Grammar::Name,
        &["unit|units|uom|unitofmeasure length|distance|dist|len|lange? fiber|cable|@line? of?"], ""),
    field(Field::Cable, &[Links], ["cable", "the names of the cables"], Grammar::Name, &[
        "cable|kabel fiber?", "cable|kabel name|label", "cable|kabel @id fiber?",
        "~name|label|designation|bezeichnung fiber|@line?", "~@line|fiber @id, cid",
        "~link|span|segment|section|circuit", "~id", INDEX,
    ], ""),
    field(Field::MaxFibers, &[Links], ["max_fibers", "the most fibers that a cable can hold"], FIBERS,
        &["@max fibers|fiber|pairs|fiberpairs"], "max|limit|capacity|total fiber|pair"),
    field(Field::Fibers, &[Links], ["fibers", "fibers, each a pair of strands"], FIBERS, &[
        "pairs|fiberpairs lit|used|inuse|equipped|active @count?",
        "fibers|pairs|fiberpairs @count?, fiber|pair|fiberpair @tally",
    ], FIBER_HINTS),
    field(Field::Strands, &[Links], ["strands", "single strands, of which two make a fiber"], Grammar::Whole(1, MAX_EDGES as u32),
        &["strands|cores fiber? @count?, strand|core fiber? @tally"], FIBER_HINTS),
    field(Field::Hops, &[Links], ["hops", "the hops of each link"], Grammar::Whole(0, MAX_REACH),
        &["hops @count?, hop @tally"], ""),
    field(Field::BuildPrice, &[Links], ["build_price", "what is paid once to build a candidate"], Grammar::Price,
        &["build price|cost @currency?"], "build|construct|civil|dig|setup|nrc price|cost|capex"),
    field(Field::Price, &[Links], ["price", "the price of each added fiber"], Grammar::Price,
        &["price fiber|perfiber? @currency?"], "price|cost|capex|preis|kosten"),
    field(Field::Reserved, &[Links], ["reserved", "channels that no new path may take"], Grammar::Channels,
        &["reserved channel|channels?"],
        "reserved|blocked|unavailable|occupied|excluded|alien, used|lit|busy|use|taken channel|wave|lambda"),
    field(Field::Channels, &[Links], ["channels", "how many channels a cable has, from the lowest"],
        Grammar::Whole(1, MAX_CHANNELS as u32), &[], "channel|ch|wave|lambda|λ|capacity|slot|mux|kanal"),
    field(Field::Risks, &[Links], ["risks", "the ducts that a cable lies in"], Grammar::Names,
        &["risk|risks|duct|ducts|srlg|srlgs id|ids|list|values? 1|2|3|4?, sharedrisk link? group|groups"],
        "srlg|srg|duct|conduit|trench|risk|sharedfate"),
    field(Field::Year, &[Links], ["year", "from when a candidate can be had"], Grammar::Year,
        &["~year|jahr"], "availab|ready|rfs|earliest"),
    field(Field::Status, &[Links, Sites], ["status", "what is in service"], Grammar::Words(words::OF_LINKS), STATUS, STATUS_HINTS),
    field(Field::Medium, &[Links], ["medium", "which links are no fiber"], Grammar::Medium,
        &["medium transmission?"], "medium"),
    field(Field::Directed, &[Links], ["directed", "which links are one direction of a fiber"], Grammar::Words(words::ONE_WAY),
        &["directed|unidirectional|oneway is?"], "direction|directed|simplex"),
    field(Field::Geometry, &[Links, Sites], ["geometry", "points and lines"], Grammar::Text, &[
        "geometry|wkt|geom|thegeom|wktgeom|route|location", "wkt|geom|geometry|shape text|astext|asc|st|path|@line?",
    ], ""),
    field(Field::Network, &[Links, Sites], ["", "the id of a network of OFDS"], Grammar::Text, &[NETWORK], ""),

    // Sites.
    field(Field::Name, &[Sites], ["name", "the names of the sites"], Grammar::Name, &[
        "name|city|label|id, site|node name|id?", "@place|city @naming?, code",
    ], ""),
    field(Field::Latitude, &[Sites], ["latitude", "latitudes"], Grammar::Coordinate,
        &["latitude|lat", "latitude|lat @place|city? deg|dd? wgs84? n?"], ""),
    field(Field::Longitude, &[Sites], ["longitude", "longitudes"], Grammar::Coordinate,
        &["longitude|lon|long|lng", "longitude|lon|long|lng @place|city? deg|dd? wgs84? e?"], ""),

    // Demands.
    field(Field::Year, &[Demands], ["year", "from when a service is needed"], Grammar::Year,
        &["year|jahr"], "year|rfs|due|needed|required|ready|deliver|start|launch|golive|activation"),
    field(Field::Service, &[Demands], ["service", "the names of the services"], Grammar::Name, &[
        "~id", "~service|demand id|ref", "~circuit id|ref, cid", "id", "service|demand id", "circuit id", "service name",
        "~service", "~name", "~@service @id|name?, label", INDEX,
    ], ""),
    field(Field::Count, &[Demands], ["count", "numbers of circuits"], Grammar::Whole(0, MAX_SERVICES as u32), &[
        // pandas titles the sizes of groups `0`.
        "count|quantity|qty|anzahl|0|kanale|wellenlangen|λ|λs, \
         services|circuits|connections|requests|channels|wavelengths|lambdas|waves|lightpaths|carriers @count?, \
         service|circuit|connection|request|channel|wavelength|lambda|wave|lightpath|carrier @tally",
    ], "qty|quantity|count|anzahl|menge|circuits|channels|waves|wavelengths|lambdas"),
    Declaration { rule: Title::traffic_rank, ..field(Field::Gbps, &[Demands], ["gbps", "traffic"], Grammar::Traffic, &[
        "bandwidth|gbps", "~traffic", "~demand|volume|value|amount|load|rate|speed|capacity|weight service|total?",
    ], "rate|speed|bandwidth|bw|capacity|traffic|volume|throughput|commit|demand") },
    field(Field::Unit, &[Demands], ["unit", "the unit of the traffic"], Grammar::RateUnit,
        &["unit|units|uom|unitofmeasure bandwidth|bw|traffic|rate|bitrate|datarate|speed|capacity|demand|volume|throughput|cir? commit|service|of?"],
        "unit|uom"),
    field(Field::Paths, &[Demands], ["paths", "the paths of each circuit"], Grammar::Whole(1, MAX_PATHS_PER_SERVICE),
        &["k|pathsk, paths disjoint? @count?, path @tally"], "paths|legs|routes"),
    field(Field::Protection, &[Demands, Lit], ["protection", "which circuits are protected"], Grammar::Protection,
        &["protection|protected|prot|schutz is? type|scheme|mode?"],
        "protect|resilien|redundan|surviv|restor|backup|divers|failover|schutz"),
    field(Field::MaxKm, &[Demands], ["max_km", "the most km of each path"], Grammar::Limit,
        &["max|maximum km length|distance?"], "max|limit|budget km|length|distance|mile|mi, reach"),
    field(Field::MaxMs, &[Demands], ["max_ms", "the most ms of each path, one way"], Grammar::Delay,
        &["max|maximum ms latency|delay? roundtrip?"], "latenc|latenz|delay|rtt|rtd|roundtrip|ms|msec"),
    field(Field::Avoid, &[Demands], ["avoid", "sites, cables and ducts to avoid"], Grammar::Names,
        &["avoid|exclude"], "avoid|exclu|forbid|prohibit|bypass, not via|use|through|pass"),
    field(Field::Via, &[Demands], ["", "rules for a route that no plan can hold"], Grammar::Names,
        &[], "via|waypoint|include|mustpass|explicit, max hop|regen"),
    field(Field::Diverse, &[Demands], ["diverse", "groups, or services, that are kept apart"], Grammar::Group,
        &["~diverse, diverse|diversity group"], "divers|disjoint|separat|apart"),
    field(Field::Status, &[Demands], ["status", "which services are wanted"], Grammar::Words(words::OF_DEMANDS), STATUS, STATUS_HINTS),

    // Lit paths. The route sheet's own titles come first, since it carries the user's columns too.
    field(Field::Service, &[Lit], ["service", "the names of the services"], Grammar::Name, &[
        "service", "~id", "~service|demand id|ref", "~circuit id|ref, cid", "id", "service|demand id", "circuit id",
        "service name", "name", "@service @id|name, cid", "circuit|connection|lightpath|label",
    ], ""),
    field(Field::Circuit, &[Lit], ["circuit", "the circuits of a service"], Grammar::Name,
        &["circuit", "circuit no|nr|number", "circuit id|name"], ""),
    field(Field::Role, &[Lit], ["role", "which paths are working"], Grammar::Words(words::ROLES),
        &["role", "path|leg|route role, leg", "~path|leg|route type"], "role"),
    field(Field::Route, &[Lit], ["sites", "the sites of each path"], Grammar::Route, &[
        "sites", "@route @working? optical|full|site|node?", "via|through|intermediate|transit|express sites|nodes|@route? @working?", "~hops",
    ], ""),
    field(Field::Channel, &[Lit], ["channel", "the channel of each path"], Grammar::Channel, &[
        "channel", "channel|ch|chan|kanal|itu @id|index|name|label? itu|dwdm|grid? @working?",
        "@channel @id|index itu|dwdm? @working?",
        "@frequency center|centre|central? thz|ghz|mhz|nm? itu|channel? @working?, thz|nm", "slot|grid @id|index|position",
    ], ""),
    field(Field::Frequency, &[Lit], ["thz", "the centre of each path"], Grammar::Channel, &[
        "thz", "~@frequency center|centre|central? thz|ghz|mhz|nm? itu|channel? @working?, nm",
    ], ""),
    field(Field::Ghz, &[Lit], ["ghz", "the width of each path"], Grammar::Width,
        &["ghz", "width slot|channel|spectral|spectrum? ghz?"], "width|ghz"),
    field(Field::Cables, &[Lit], ["cables", "the cables of each path"], Grammar::Names,
        &["cables", "cable|cables id|ids|name|names|list? @working?", "~spans|links|segments|span|link"], "cable|span|segment"),
    field(Field::FiberNumbers, &[Lit], ["fibers", "the fiber that a path takes on each cable"], Grammar::Numbers,
        &["fibers", "fiber|fiberpair|pair no|nr|number|numbers?"], FIBER_HINTS),
    field(Field::Amplifiers, &[Lit], ["amplifiers", "where each path is regenerated"], Grammar::Names,
        &["amplifiers", "amplifier site|sites?", "~regenerator|regenerators|regen|regens site|sites?"], ""),
    field(Field::SpareRoute, &[Lit], ["protection_sites", "the sites of a second path"], Grammar::Route,
        &["@spare @route|via"], "route|path|leg|via|nodes|sites"),
    field(Field::SpareChannel, &[Lit], ["protection_channel", "the channel of a second path"], Grammar::Channel,
        &["@spare @channel|@frequency @id? thz|nm?"], SPARE_HINTS),
    field(Field::SpareCables, &[Lit], ["protection_cables", "the cables of a second path"], Grammar::Names,
        &["@spare cable|cables"], ""),
    field(Field::Year, &[Lit], ["year", "when each path was lit"], Grammar::Year, &["year"], ""),
    field(Field::Movable, &[Lit], ["movable", "which paths may be moved"], Grammar::Words(words::FLAGS),
        &["movable|moveable"], ""),
    field(Field::Status, &[Lit], ["status", "which paths are lit"], Grammar::Words(words::OF_LIT), STATUS, STATUS_HINTS),

    field(Field::Mode, &[Demands, Lit], ["mode", "modes"], Grammar::Names, &["mode|modes"], "mode|transponder|modulation"),
    field(Field::Direction, &[Demands, Lit], ["direction", "the way that each row runs"], Grammar::Words(words::WAYS),
        &["~direction|dir|richtung"], "direction"),
    field(Field::Retire, &[Links], ["retire", "which cables go out of use, or when"], Grammar::Retire, RETIRE, RETIRE_HINTS),
    field(Field::Retire, &[Demands, Lit], ["retire", "which rows are out of use"], Grammar::Ended, RETIRE, RETIRE_HINTS),
];
