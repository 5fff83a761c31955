//! GNPy's service requests, in JSON or in the sheet `Service`.

use serde_json::Value;

use crate::model::study::notes::{Notes, refuse};
use crate::reading::import::formats::json::{json_text, member};
use crate::reading::import::formats::requests::{Request, Requests};
use crate::reading::import::table::{ENDS, Grid, HEADER_ROWS, Shape, Table, split_list};
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::{Field, Kind};

const HOLDER: &str = "each GNPy request";
const ROUTE: &str = "the explicit route";

/// `None` if `json` has no requests.
pub(in crate::reading::import::formats) fn in_json(
    json: &Value,
) -> Result<Option<Requests>, String> {
    let forms = [json, member(json, "services"), member(member(json, "api"), "services")];
    let Some(json) = forms.into_iter().find(|form| member(form, "path-request").is_array()) else {
        return Ok(None);
    };
    fn items<'a>(json: &'a Value, name: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        member(json, name).as_array().into_iter().flatten()
    }
    let (mut list, mut faults) = (Vec::new(), Vec::new());
    for (index, json) in items(json, "path-request").enumerate() {
        let origin = format!("path-request[{index}]");
        match request(json) {
            Ok(request) => list.push(Request { origin, ..request }),
            Err(why) => faults.push(format!("{origin}: {why}")),
        }
    }
    refuse(faults.into_iter(), "Correct each request.")?;
    let ids = |vector| items(member(vector, "svec"), "request-id-number").filter_map(json_text);
    let disjoint = items(json, "synchronization").map(|vector| ids(vector).collect()).collect();
    Ok(Some(Requests { disjoint, ..Requests::new(HOLDER, list) }))
}

fn request(json: &Value) -> Result<Request, String> {
    let text = |json, name| json_text(member(json, name)).ok_or(format!("no {name}"));
    let wanted = member(member(json, "path-constraints"), "te-bandwidth");
    let gbps = number::gbps(&text(wanted, "path_bandwidth")?, Some(DecimalMark::Point), 1e-9)?;
    let has_route = !member(json, "explicit-route-objects").is_null();
    let slots = member(wanted, "effective-freq-slot").as_array().into_iter().flatten();
    let has_slot = slots.into_iter().any(|slot| !member(slot, "N").is_null());
    let unheld = [has_route.then_some(ROUTE), has_slot.then_some("the frequency slot")];
    Ok(Request {
        id: text(json, "request-id").ok(),
        ends: [text(json, "source")?, text(json, "destination")?],
        gbps,
        unheld: unheld.into_iter().flatten().collect(),
        ..Request::default()
    })
}

/// `None` if no reading has the header of the sheet `Service`.
pub(crate) fn in_table(
    readings: &[Grid],
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<Requests>, Refusal> {
    let is_service = |grid: &&Grid| {
        grid.rows.iter().take(HEADER_ROWS).any(|row| {
            let has = |key| row.titles().iter().any(|title| title.key == key);
            has("routeid") && has("pathbandwidth")
        })
    };
    let Some(grid) = readings.iter().find(is_service) else { return Ok(None) };
    let shape =
        Shape::with_header(Kind::Demands, &ENDS, "GNPy's header route id, Source, Destination");
    let mut table = Table::read(vec![grid.clone()], &shape, options, notes)?;
    table.bind_only(&[Field::Source, Field::Target, Field::Gbps], notes);
    let id = table.titled("routeid").ok_or("no column route id")?;
    let [others, route] = ["routingdisjointfrom", "routingpath"].map(|key| table.titled(key));

    let mut disjoint = Vec::new();
    let list = table.parse(&[], notes, |cells, notes| {
        let row = cells.row;
        let Some(id) = cells.under(&id, Field::Service).map(|_| id.text(row).to_owned()) else {
            notes.warn_of_case("rows with no route id, skipped as GNPy does", row.origin());
            return Ok(None);
        };
        let others = others
            .as_ref()
            .map(|column| Vec::from_iter(split_list(column.text(row)).map(String::from)))
            .filter(|ids| !ids.is_empty());
        disjoint.extend(others.map(|others| [vec![id.clone()], others].concat()));
        let has_route = route.as_ref().is_some_and(|column| !column.text(row).is_empty());
        let gbps = cells.number(Field::Gbps).unwrap_or_else(|| {
            notes.warn_of_case("requests with no path bandwidth, given one channel", row.origin());
            options.channel_rate.unwrap_or(1.0)
        });
        Ok(Some(Request {
            origin: row.origin(),
            id: Some(id),
            ends: ENDS.map(|end| cells.text(end).unwrap_or_default().into()),
            gbps,
            unheld: has_route.then_some(ROUTE).into_iter().collect(),
        }))
    });
    Ok(Some(Requests { disjoint, ..Requests::new(HOLDER, list.into_iter().flatten().collect()) }))
}
