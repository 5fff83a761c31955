//! GNPy's service requests, in JSON or in the sheet `Service`.

use serde_json::Value;

use crate::model::study::{Notes, Service};
use crate::reading::import::formats::json::{items, json_text, member};
use crate::reading::import::formats::requests::{Requests, leave_out, traffic};
use crate::reading::import::table::{ENDS, Grid, HEADER_ROWS, Shape, Table, split_list};
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::{Field, Kind};

const HOLDER: &str = "each GNPy request";
const ROUTE: &str = "the explicit route";

/// `None` if `json` has no requests.
pub(crate) fn in_json(json: &Value, notes: &mut Notes) -> Option<Requests> {
    let forms = [json, member(json, "services"), member(member(json, "api"), "services")];
    let json = forms.into_iter().find(|form| member(form, "path-request").is_array())?;
    let mut requests = Requests::new(HOLDER, false);
    for (index, json) in items(member(json, "path-request")).enumerate() {
        let place = format!("path-request[{index}]");
        let wanted = member(member(json, "path-constraints"), "te-bandwidth");
        if !member(json, "explicit-route-objects").is_null() {
            leave_out(ROUTE, &place, notes);
        }
        if items(member(wanted, "effective-freq-slot")).any(|slot| !member(slot, "N").is_null()) {
            leave_out("the frequency slot", &place, notes);
        }
        requests.add(place, request(json, wanted), notes);
    }
    for vector in items(member(json, "synchronization")) {
        let ids = items(member(member(vector, "svec"), "request-id-number"));
        requests.disjoint.push(ids.filter_map(json_text).collect());
    }
    Some(requests)
}

fn request(json: &Value, wanted: &Value) -> Result<Service, String> {
    let text = |json, name| json_text(member(json, name)).ok_or(format!("no {name}"));
    let gbps = number::gbps(&text(wanted, "path_bandwidth")?, Some(DecimalMark::Point), 1e-9)?;
    let ends = [text(json, "source")?, text(json, "destination")?];
    Ok(traffic(&text(json, "request-id").unwrap_or_default(), ends, gbps))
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

    let mut requests = Requests::new(HOLDER, false);
    table.parse(&[], notes, |cells, notes| {
        let (row, place) = (cells.row, cells.row.origin());
        let Some(id) = cells.under(&id, Field::Service).map(|_| id.text(row)) else {
            notes.warn_of_case("rows with no route id, skipped as GNPy does", place);
            return Ok(());
        };
        let [others, route] =
            [&others, &route].map(|column| column.as_ref().map_or("", |one| one.text(row)));
        if split_list(others).next().is_some() {
            requests.disjoint.push(split_list(others).chain([id]).map(Into::into).collect());
        }
        if !route.is_empty() {
            leave_out(ROUTE, &place, notes);
        }
        let gbps = cells.number(Field::Gbps).unwrap_or_else(|| {
            notes.warn_of_case("requests with no path bandwidth, given one channel", &place);
            options.channel_rate.unwrap_or(1.0)
        });
        let ends = ENDS.map(|end| cells.text(end).unwrap_or_default());
        requests.add(place, Ok(traffic(id, ends, gbps)), notes);
        Ok(())
    });
    Ok(Some(requests))
}
