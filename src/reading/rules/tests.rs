use super::*;
use crate::model::NodeId;

const NAMES: [&str; 4] = ["Zürich", "Lyon", "LYON", "3"];

fn read_naming(text: &str, names: &[&str]) -> Result<Rules, String> {
    let ring = Instance::parse(b"4 4 0 0 2 9 9\n0 1 1 1\n1 2 1 1\n2 3 1 1\n3 0 1 1\n").unwrap();
    Rules::from_toml(text, &ring, names).map_err(|error| error.to_string())
}

fn links(written: &str, names: &[&str]) -> Result<Vec<[u32; 2]>, String> {
    let rules = read_naming(&format!("[[duct]]\nlinks = {written}"), names)?;
    Ok(rules.ducts[0].links.iter().map(|ends| ends.map(|node| node.0)).collect())
}

#[test]
fn every_part_is_optional() {
    for text in ["", "version = 1", "[prices]\n[protection]"] {
        assert_eq!(read_naming(text, &[]), Ok(Rules::default()));
    }
    let text = "[prices]\nfiber = 0\nfiber_km = 2e3\n[protection]\ndisjoint = 'cable'\n\
                [[duct]]\nname = 'river'\nlinks = [[0, 1]]";
    let expected = Rules {
        terms: Default::default(),
        prices: PriceList { fiber: 0, fiber_km: 2000, amplifier: 100, edge: 1 },
        disjoint: Disjoint::Cable,
        ducts: vec![Duct { name: "river".into(), links: vec![[NodeId(0), NodeId(1)]] }],
    };
    assert_eq!(read_naming(text, &[]), Ok(expected));
}

#[test]
fn a_site_goes_by_its_name_or_its_number() {
    let typed = "[[' zu\u{308}rich', 'Lyon'], ['LYON', 1], ['3', 0]]";
    assert_eq!(links(typed, &NAMES), Ok(vec![[0, 1], [2, 1], [3, 0]]));
    assert_eq!(links("[['2', 1]]", &[]), Ok(vec![[2, 1]]));
    assert_eq!(links("[['1', '2']]", &["2", "a", "b", "1"]), Ok(vec![[3, 0]]));
    assert!(links("[['Lyon', 0]]", &[]).unwrap_err().contains("no sites file"));
}

#[test]
fn a_link_that_was_split_stands_for_its_sections_whatever_their_names() {
    let line = Instance::parse(b"4 3 0 0 2 9 9  0 2 1 1  2 3 1 1  3 1 1 1").unwrap();
    let text = "[[duct]]\nlinks = [['B', 'A']]";
    let rules = Rules::read(text, &line, &["A", "B", "hut", "shed"], 2).unwrap();
    assert_eq!(rules.ducts[0].links, [[1, 3], [3, 2], [2, 0]].map(|ends| ends.map(NodeId)));

    let names = ["A", "B", "A - B amplifier 1", "A - B amplifier 2"];
    let error = Rules::from_toml(text, &line, &names).unwrap_err();
    assert!(error.to_string().contains("no link joins"));
}

#[test]
fn mistakes_are_named_with_their_line() {
    for (text, expected) in [
        ("version = 2\nnews = 1", "line 1: version 2 needs a newer fiberplan"),
        ("version = 0", "line 1: `version` is 0, expected a whole number"),
        ("fiber = 5", "line 1: unknown key `fiber` here; it belongs under [prices]"),
        ("[prices]\nfibre = 5", "line 2: unknown key `fibre`; the nearest valid key is `fiber`"),
        ("[prices]\nedge = -1", "line 2: `edge` is -1, expected a whole number"),
        ("[prices]\nedge = 0.5", "line 2: `edge` is 0.5, expected a whole number"),
        (
            "[prices]\nfiber = 50.000",
            "line 2: `fiber`: 50.000 could mean thousands or a fraction: write 50000 or 50",
        ),
        ("prices = { edge = 1.500 }", "line 1: `edge`: 1.500 could mean"),
        ("[prices]\nfiber = 50,000", "write thousands as in 50000"),
        ("[prices]\nfiber = 1.000.000", "write thousands as in 50000"),
        ("[prices]\nedge = 1e30", "line 2: `edge` is"),
        ("[prices]\nedge = '7'", "line 2: `edge` is \"7\""),
        (
            "[protection]\ndisjoint = 'node'",
            "line 2: `disjoint` is \"node\", expected \"fiber\" or",
        ),
        ("[[duct]]\nlinks = [[0, 1]]\nlength = 3", "line 3: unknown key `length`"),
        ("[[duct]]\nname = 'a'\nlinks = []", "line 1: duct \"a\" has no links"),
        ("[[duct]]\nlinks = [[0, 1],\n[0, 2]]", "line 3: duct \"duct 1\": no link joins 0 and 2"),
        ("version = 1\n[duct]\nlinks = [[0, 1]]", "each start with [[duct]], in double"),
        ("[[duct]]\nlinks = [[0, 4]]", "node 4, expected a number below N = 4"),
        ("[[duct]]\nlinks = [[0, 1, 2]]", "is no link, expected two sites"),
        ("[[duct]]\nlinks = [0, 1]", "0 is no link, expected two sites"),
        ("[[duct]]\nlinks = [['Zuerich', 1]]", "the nearest name is \"Zürich\""),
        ("[[duct]]\nlinks = [['lyon', 0]]", "nodes 1 and 2 are both named \"lyon\""),
        ("duct = [{name='a', links=[[0,1]]},\n{name='a', links=[[0,1]]}]", "line 2: a second"),
    ] {
        let error = read_naming(text, &NAMES).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}
