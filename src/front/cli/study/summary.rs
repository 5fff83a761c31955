//! A result in words.

use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::model::quote::{quoted, shortened};
use crate::model::study::{
    Bill, Bottleneck, Circuit, Grid, Miss, Move, Route, Run, Summary, Tables, Verdict,
};
use crate::results::words::{amount, first_few, listing};

/// The most misses, or moves, that one message names.
const MOST_NAMED: usize = 20;

/// The closing lines of `plan`.
pub(super) fn describe_run(Tables { summary, moves, .. }: &Tables, seconds: f64) -> String {
    let Run { stop, seed, threads, iterations, .. } = &summary.run;
    let lines = [
        Some(describe_cost(summary)),
        describe_ceased(&summary.ceased),
        describe_moves(moves, &summary.grid),
        summary.is_met().then(|| describe_gap(summary)),
        summary
            .bottlenecks
            .first()
            .map(|cut| format!("the narrowest cut, {}", describe_bottleneck(cut))),
        describe_failure(summary),
        Some(format!(
            "stopped after {seconds:.1} s: {stop} (seed {seed}, threads {threads}, iterations {iterations})"
        )),
    ];
    lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn describe_gap(summary: &Summary) -> String {
    let meaning = match summary.gap() > 0.0 {
        true => {
            "the gap is a proven worst case for what a better plan could save, and much of it \
             usually belongs to the bound"
        }
        false => "it is proven that no plan costs less",
    };
    let advice = match summary.bound_is_cut_short {
        true => "\nthe bound was cut short, and `fiberplan bound` may prove more",
        false => "",
    };
    format!("bound {}, gap {:.2}%; {meaning}{advice}", amount(summary.bound), 100.0 * summary.gap())
}

/// With the figures from which the fibers follow.
pub(in crate::front::cli) fn describe_bottleneck(cut: &Bottleneck) -> String {
    const MOST_CABLES: usize = 6;
    let Bottleneck { cables, paths, channels, lit, free, services, fibers, .. } = cut;
    let names: Vec<_> = cables.iter().take(MOST_CABLES).map(|name| quoted(name)).collect();
    format!(
        "{}{}, forces {} for {} of {}: they need {}, where {lit} are lit and {free} are free",
        names.join(" "),
        if cables.len() > MOST_CABLES { " ..." } else { "" },
        counted(*fibers, "fiber"),
        counted(*paths, "path"),
        counted(services.len() as u64, "service"),
        counted(*channels, "channel"),
    )
}

/// Every one is named, since it goes out of service.
fn describe_ceased(ceased: &[Circuit]) -> Option<String> {
    let line = |circuits: &[Circuit]| {
        let runs = circuits.chunk_by(|a, b| b.circuit.checked_sub(a.circuit) == Some(1));
        let runs = runs.map(|run| match run {
            [first, .., last] => format!("{}-{}", first.circuit, last.circuit),
            _ => run[0].circuit.to_string(),
        });
        let numbers = runs.collect::<Vec<_>>().join(", ");
        format!("service {}: circuit {numbers}", quoted(&circuits[0].service))
    };
    let lines = ceased.chunk_by(|a, b| a.service == b.service).map(line);
    (!ceased.is_empty()).then(|| listing(format!("ceased circuits {}:", ceased.len()), lines))
}

fn describe_moves(moves: &[Move], grid: &Grid) -> Option<String> {
    let place = |route: &Route| {
        format!("{} on channel {}", shortened(&route.cables), grid.label(route.channel))
    };
    let line = |Move { step, is_hitless, before, after, .. }: &Move| {
        let (circuit, role) = (after.label(), after.role.name());
        let outage = if *is_hitless { "" } else { "; not hitless" };
        format!("{step}. {circuit}, {role}: {} -> {}{outage}", place(before), place(after))
    };
    let lines = first_few(moves.iter().map(line), MOST_NAMED, ", which moves.csv lists");
    let hitless = moves.iter().filter(|one| one.is_hitless).count();
    (!moves.is_empty())
        .then(|| listing(format!("moved paths {}, {hitless} of them hitless:", moves.len()), lines))
}

/// What is bought and lit, in all and by year.
pub(super) fn describe_cost(summary: &Summary) -> String {
    let items = |bill: &Bill| {
        let unless_none = |what: &str, count: u64| match count {
            0 => String::new(),
            _ => format!("{what} {count}, "),
        };
        // With modes, the tables and the prices speak of regenerators.
        let equipment = match summary.modes.is_empty() {
            true => format!("amplifiers {}", bill.amplifiers),
            false => {
                format!("transponders {}, regenerators {}", bill.transponders, bill.amplifiers)
            }
        };
        format!(
            "fibers {} ({} km), {}{equipment}, {}new circuits {}",
            bill.fibers,
            amount(bill.fiber_km),
            unless_none("new cables", bill.new_cables),
            unless_none("moves", bill.moves),
            bill.circuits,
        )
    };
    let mut text = format!("cost {}: {}", amount(summary.cost), items(&summary.bill));
    if summary.kept_circuits > 0 {
        text += &format!(", kept circuits {}", summary.kept_circuits);
    }
    for (year, bill) in summary.years.iter().filter_map(|bill| Some((bill.year?, bill))) {
        text += &format!("\n  {year}: spent {}: {}", amount(bill.spent), items(bill));
    }
    text
}

fn describe_failure(summary: &Summary) -> Option<String> {
    let worst = summary.worst_failure.as_ref()?;
    Some(format!(
        "the worst single failure, {} {}, takes down {}, {} of them protected",
        worst.kind.name(),
        quoted(&worst.name),
        counted(worst.circuits, "circuit"),
        worst.protected_circuits
    ))
}

/// Warns of what is exposed, or was lit and misses a rule. Fails with `heading` and the other
/// misses.
pub(super) fn require_met(
    summary: &Summary,
    heading: &str,
    all_are_in: &str,
) -> Result<(), Failure> {
    let list = |heading: &str, misses: Vec<&Miss>| {
        // Equal circuits miss a rule in the same way, and one line tells of them all.
        let alike = misses.chunk_by(|a, b| {
            a.service.is_some() && (a.rule, &a.service, &a.cable) == (b.rule, &b.service, &b.cable)
        });
        let line = |group: &[&Miss]| match group.len() - 1 {
            0 => group[0].message.clone(),
            others => format!("{} ({others} more like it)", group[0].message),
        };
        let advice = format!(", which {all_are_in} lists");
        listing(heading, first_few(alike.map(line), MOST_NAMED, &advice))
    };
    if let Some(warning) = summary.exposure_warning(MOST_NAMED, all_are_in) {
        output::warn(warning);
    }
    let (lit, others): (Vec<_>, _) =
        summary.misses.iter().partition(|miss| miss.verdict == Verdict::Lit);
    if !lit.is_empty() {
        output::warn(list("lit circuits miss rules of the study, and stay as they are:", lit));
    }
    if others.is_empty() { Ok(()) } else { Err(Failure::rejected(list(heading, others))) }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
