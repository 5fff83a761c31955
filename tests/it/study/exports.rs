//! What the files of other tools say is carried into a study.

use super::*;

const EXPORTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/import/exports");

/// The study that reads what these arguments of `import` do.
fn study_of(arguments: &str) -> Result<Study, InputError> {
    let words: Vec<_> = arguments.split(' ').collect();
    let (mut settings, mut files) = (String::new(), format!("[files]\nlinks = '{}'\n", words[0]));
    for option in words[1..].chunks(2) {
        match (option[0].trim_start_matches('-').replace('-', "_"), option[1]) {
            (key, file) if file.contains('.') => files += &format!("{key} = '{file}'\n"),
            (key, number) => settings += &format!("{key} = {number}\n"),
        }
    }
    read(Inputs::from_toml(&(settings + &files), EXPORTS)?).0
}

#[test]
fn each_export_gives_what_it_gives_to_import() {
    let rows = include_str!("../../fixtures/import/exports/expected.tsv").lines().skip(1);
    for row in rows.filter(|row| !row.contains("--random-services")) {
        let (arguments, expected) = row.trim_end().split_once('\t').unwrap();
        let found = match study_of(arguments) {
            Err(error) if error.to_string().contains("never calculated") => "refused".into(),
            Err(error) => panic!("{row}: {error}"),
            Ok(Study { sites, cables, services, .. }) => {
                let fibers: u32 = cables.iter().map(|cable| cable.fibers).sum();
                let km: u32 =
                    cables.iter().map(|cable| cable.fibers * cable.km.ceil() as u32).sum();
                let paths: u32 = services.iter().map(|one| one.circuits * one.paths).sum();
                format!("{}\t{fibers}\t{km}\t{paths}", sites.len())
            }
        };
        assert_eq!(found, expected, "{row}");
    }
}

#[test]
fn ids_name_cables_and_services() {
    let study = study_of("routing-unit.txt --channel-rate 100").unwrap();
    assert_eq!((&*study.cables[0].name, &*study.services[0].name), ("L", "D"));
    let spans = include_str!("../../fixtures/import/exports/two-cables.json");
    let study = read(inputs("", spans, "source,target\nAn,Bn")).0.unwrap();
    assert_eq!(Vec::from_iter(study.cables.iter().map(|cable| &cable.name)), ["line 1", "line 2"]);
}

#[test]
fn a_planned_line_is_a_candidate_and_its_branches_share_its_price() {
    let lines = "name;status;build price;max fibers;wkt\n\
        Trunk;planned;400;6;LINESTRING (0 0, 1 0)\nSpur;operational;;;LINESTRING (0.25 0, 1 1)";
    let mut inputs = inputs("", lines, "source,target\nA,B");
    inputs.sites = Some(Source::new("sites", "name,lon,lat\nA,0,0\nB,1,0\nC,1,1"));
    let study = read(inputs).0.unwrap();
    let mut cables = Vec::from_iter(study.cables.iter().map(|cable| {
        format!("{} {} {:.0} {:?}", cable.name, cable.fibers, cable.build_price, cable.max_fibers)
    }));
    cables.sort();
    assert_eq!(cables, ["Spur 1 0 None", "Trunk (2) 0 300 Some(6)", "Trunk 0 100 Some(6)"]);
}

#[test]
fn the_attributes_of_a_graph_are_the_columns_of_a_table() {
    let edges = "A B {'km': 5, 'cable': 'K1', 'fibers': 0, 'price': 70, 'reserved': '1-2'}";
    let study = read(inputs("", edges, "source,target\nA,B")).0.unwrap();
    let cable = &study.cables[0];
    assert_eq!((&*cable.name, cable.fibers, cable.price), ("K1", 0, Some(70.0)));
    assert_eq!(cable.reserved, [1, 2]);
}
