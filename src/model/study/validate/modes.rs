//! The modes of a study, and those of its services and lit paths.

use super::{MOST_KM, MOST_PRICE, Refusal, admit, admit_name};
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::modes::ModeChoice;
use crate::model::study::numbered::Model;
use crate::model::study::{Mode, Notes, Origin, Route, Service, Study};

const MOST_GBPS: f64 = 1e12;

/// Checks the modes, and gives every mention of one its listed spelling. Returns whether all is sound.
pub(super) fn validate(study: &mut Study, notes: &mut Notes) -> bool {
    let names = Names::of(study.modes.iter().map(|mode| &mode.name));
    let mut is_sound = true;
    for (number, mode) in study.modes.iter().enumerate() {
        let is_first = names.exact(&mode.name)[0] == number;
        if let Err(why) = admit_mode(mode, is_first, study) {
            notes.fault(&Origin::default(), "mode", format!("mode {}: {why}", quoted(&mode.name)));
            is_sound = false;
        }
    }
    let Study { modes, services, lit, .. } = study;
    let respell = |name: &mut String| -> Result<(), Refusal> {
        let found = match modes.is_empty() {
            true => Err(format!("no mode is named {}; the study has no `[[mode]]`", quoted(name))),
            false => names.find_item("mode", name),
        };
        name.clone_from(&modes[found.map_err(|why| ("mode", why))?].name);
        Ok(())
    };
    let mut report = |origin: &Origin, service: &str, found: Result<(), Refusal>| {
        if let Err((column, why)) = found {
            notes.fault(origin, column, format!("service {}: {why}", quoted(service)));
            is_sound = false;
        }
    };
    for row in services {
        let found = row.modes.iter_mut().try_for_each(respell).and_then(|()| admit_row(row, modes));
        report(&row.origin, &row.name, found);
    }
    for route in lit {
        report(&route.origin, &route.service, route.mode.iter_mut().try_for_each(respell));
    }
    is_sound
}

fn admit_mode(mode: &Mode, is_first: bool, study: &Study) -> Result<(), String> {
    admit_name(&mode.name)?;
    if !is_first {
        return Err("another mode has this name too".into());
    }
    admit("gbps", mode.gbps, 0.001, MOST_GBPS)?;
    admit("reach", mode.reach.unwrap_or(study.reach), 0.001, MOST_KM)?;
    admit("transponder", mode.transponder, 0.0, MOST_PRICE)?;
    admit("regenerator", mode.regenerator.unwrap_or_default(), 0.0, MOST_PRICE)?;
    steps_in(mode.ghz, study).map(drop)
}

/// Without frequencies, a channel is as wide as the modes, if they agree.
fn steps_in(ghz: f64, study: &Study) -> Result<u32, String> {
    let Some(band) = study.grid.band else {
        return match study.modes.iter().all(|mode| mode.ghz == ghz) {
            true => Ok(1),
            false => Err("several widths need a `[grid]` in place of `channels`".into()),
        };
    };
    let (step, all) = (band.step_ghz, band.step_ghz * f64::from(study.channels));
    match study.grid.steps(ghz) {
        Some(steps) if steps <= study.channels => Ok(steps),
        Some(_) => Err(format!("its width of {ghz} GHz is more than the band's {all} GHz")),
        None => Err(format!("its width of {ghz} GHz is no whole number of steps of {step} GHz")),
    }
}

/// A row with traffic gets as its `circuits` the fewest that can carry that.
fn admit_row(row: &mut Service, modes: &[Mode]) -> Result<(), Refusal> {
    row.modes.sort_unstable();
    row.modes.dedup();
    let Some(gbps) = row.gbps else {
        let why = "it counts circuits, but names no mode for them; give its `mode`, or its `gbps`";
        let is_open = row.modes.is_empty() && modes.len() > 1 && row.circuits > 0;
        return if is_open { Err(("mode", why.into())) } else { Ok(()) };
    };
    admit("gbps", gbps, 0.0, MOST_GBPS).map_err(|why| ("gbps", why))?;
    let allowed =
        modes.iter().filter(|mode| row.modes.is_empty() || row.modes.contains(&mode.name));
    let fastest = allowed.map(|mode| mode.gbps).reduce(f64::max);
    let why = "it gives traffic, but the study has no `[[mode]]` to carry it";
    row.circuits = (gbps / fastest.ok_or(("gbps", why.into()))?).ceil() as u32;
    Ok(())
}

/// Finds the modes that can join the ends of each service, and refuses a service that has none.
pub(super) fn list_choices(model: &mut Model, notes: &mut Notes) {
    let (study, graph) = (&model.study, model.graph());
    let parts_in = |mode| {
        let optics = model.optics(Some(mode));
        graph.component_roots(|link| {
            !model.is_retired(link.index()) && model.spans(&optics, link.index())
        })
    };
    let parts: Vec<_> = (0..study.modes.len()).map(parts_in).collect();
    let (mut choices, mut choice_of) = (Vec::<ModeChoice>::new(), Vec::new());
    for (number, row) in study.services.iter().enumerate().filter(|_| !parts.is_empty()) {
        let earlier = model.rows_of(&row.name).start..number;
        if let Some(alike) = earlier.into_iter().find(|&other| model.row(other).modes == row.modes)
        {
            let choice: usize = choice_of[alike];
            choices[choice].rows.push(number);
            choice_of.push(choice);
            continue;
        }
        let [source, target] = model.ends_of(row);
        let allowed = (0..parts.len()).filter(|&mode| study.allows(row, mode));
        let joins = |&mode: &usize| parts[mode][source] == parts[mode][target];
        let modes: Vec<_> = allowed.clone().filter(joins).collect();
        let reach = |mode: usize| model.optics(Some(mode)).reach;
        let farthest = allowed.max_by(|&a, &b| reach(a).total_cmp(&reach(b)));
        if let Some(mode) = farthest.filter(|_| modes.is_empty()) {
            let is_near = |site: usize| parts[mode][site] == parts[mode][source];
            notes.fault(&row.origin, "mode", out_of_reach(model, row, mode, is_near));
        }
        choice_of.push(choices.len());
        choices.push(ModeChoice { rows: vec![number], modes });
    }
    (model.choices, model.choice_of) = (choices, choice_of);
}

/// Names the shortest cable that leads out of what `mode` can reach.
fn out_of_reach(
    model: &Model,
    row: &Service,
    mode: usize,
    is_near: impl Fn(usize) -> bool,
) -> String {
    let cables = model.study.cables.iter().zip(&model.ends);
    let border =
        cables.filter(|(cable, [a, b])| cable.retire.is_none() && is_near(*a) != is_near(*b));
    let shortest = border.map(|(cable, _)| cable).min_by(|a, b| a.km.total_cmp(&b.km));
    let such = shortest.map(|one| format!(", such as {} of {} km", quoted(&one.name), one.km));
    format!(
        "service {}: every route has a cable that none of its modes can span{}; the longest reach \
         is the {} km of mode {}; allow another mode, or set `split_long_links = true`",
        quoted(&row.name),
        such.unwrap_or_default(),
        model.optics(Some(mode)).reach,
        quoted(&model.study.modes[mode].name)
    )
}

/// Gives a lit path its mode, width, channel and frequency, from those of them that it states.
pub(super) fn tune_lit(route: &mut Route, model: &Model) -> Result<(), Refusal> {
    let (study, rows) = (&model.study, model.demand(&route.service));
    let stated =
        route.ghz.map(|ghz| steps_in(ghz, study)).transpose().map_err(|why| ("ghz", why))?;
    if route.mode.is_none() {
        let fits = |&mode: &usize| {
            stated.is_none_or(|steps| steps == study.optics(Some(mode)).steps)
                && (rows.iter().any(|row| study.allows(row, mode))
                    || rows.is_empty() && stated.is_none())
        };
        let mut modes = (0..study.modes.len()).filter(fits);
        let only = modes.next().filter(|_| modes.next().is_none());
        route.mode = only.map(|mode| study.modes[mode].name.clone());
    }
    let optics = study.optics_of(route);
    match (optics.mode.map(|mode| &study.modes[mode]), stated) {
        (Some(Mode { name, ghz, .. }), Some(steps)) if steps != optics.steps => {
            let (stated, name) = (route.ghz.unwrap_or_default(), quoted(name));
            return Err(("ghz", format!("it is {stated} GHz wide, but mode {name} is {ghz} GHz")));
        }
        (None, None) if !study.modes.is_empty() && study.grid.band.is_some() => {
            return Err(("mode", "its width is unknown; give its `mode` or its `ghz`".into()));
        }
        (None, _) if rows.iter().any(|row| row.gbps.is_some()) => {
            return Err(("mode", "its share of the traffic is unknown; give its `mode`".into()));
        }
        _ => {}
    }
    if let Some(thz) = route.thz {
        route.channel = channel_at(thz, route.channel, optics.steps, study)?;
    }
    study.require_in_band(route.channel, optics.steps).map_err(|why| ("channel", why))?;
    study.tune(route, &optics);
    Ok(())
}

/// A `stated` channel other than 0 must be that one.
fn channel_at(thz: f64, stated: u32, steps: u32, study: &Study) -> Result<u32, Refusal> {
    let Some(band) = study.grid.band else {
        let why = format!("it is at {thz} THz, but the study has no `[grid]` and no ITU labels");
        return if stated == 0 { Err(("channel", why)) } else { Ok(stated) };
    };
    let why = match study.grid.channel_near(thz, steps) {
        Some(channel) if stated == 0 || stated == channel => return Ok(channel),
        Some(channel) => {
            let [found, stated] = [channel, stated].map(|channel| study.grid.label(channel));
            format!("{thz} THz is channel {found}, not {stated}")
        }
        None => format!(
            "a path of {} GHz at {thz} THz is off the grid, whose steps of {} GHz start at {} THz",
            band.step_ghz * f64::from(steps),
            band.step_ghz,
            band.from_thz
        ),
    };
    Err(("channel", why))
}
