//! Lists split by spaces or tabs.

use super::*;

#[test]
fn blanks_in_every_form() {
    let spaces = LINKS.replace(',', " ");
    let rows = spaces.replace("source target km\n", "");
    for text in [
        LIST.into(),
        spaces.clone(),
        spaces.replace("km", "length (km)"),
        spaces.replace("Basel ", "Basel\t\t"),
        spaces.replace(' ', "   ").replace("source", "Site A"),
        format!("# {spaces}"),
        format!("# links from A to B\n% more\n{rows}"),
        format!("4 4\n{rows}"),
        format!("nodes 4\nlinks: 4 # all\n{rows}"),
        rows.replace('\n', " km  # surveyed\n"),
        rows.replacen(' ', "\t", 2),
        rows.replace("Bern", "\"Bern\"").replace('.', ","),
    ] {
        assert_eq!(job(&text).done().edges(), RING, "{text}");
    }
}

#[test]
fn a_commented_header_gives_the_order_and_the_unit() {
    assert_eq!(job("# length_m to from\n3000 1 2").done().edges(), ["2-1 3"]);
}

#[test]
fn names_with_spaces_need_gaps_or_quotes() {
    for text in ["New York  Boston  300", "\"New York\" Boston 300", "New York\tBoston\t300"] {
        assert_eq!(job(text).done().edges(), ["New York-Boston 300"]);
    }
    job("a b 5\nNew York Boston 300").fails("row 2: 4 cells under 3 columns");
    job("from to km fibers\na b 5 1\nb c 2").fails("row 3: 3 cells under 4 columns");
}

#[test]
fn counts_above_a_list_are_checked() {
    job("3\n3\n1 2 5\n2 3 5").fails("row 2: \"3\" seems to count the list, but 2 rows");
    job("4\n2\n1 2 5\n2 3 5").done().warned("counts 4 sites");
    let bare = job("3 2\n1 2\n2 3").with(|options| options.default_length = Some(9.0));
    assert_eq!(bare.done().edges(), ["1-2 9", "2-3 9"]);
    let demands = job("1 2 5\n2 3 5").demands("2\n1 2\n1 3").done();
    assert_eq!(demands.services(), ["1-2 1", "1-3 1"]);
}

#[test]
fn a_matrix_of_distances_is_no_list() {
    job("0 5 7\n5 0 9\n7 9 0").fails("expected a known format");
}

#[test]
fn a_site_number_may_be_written_as_a_float() {
    let done = job("1.0e+00 2 1.2e+02\n2.0 3 80").demands("from,to\n3.0,1").done();
    assert_eq!(done.edges(), ["1-2 120", "2-3 80"]);
    assert_eq!(done.services(), ["3-1 1"]);
}
