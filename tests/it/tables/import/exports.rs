//! What pandas and NetworkX write, and titles that no list foresees.

use super::*;

const ABC: &str = "A,B,1\nB,C,1";

#[test]
fn a_length_is_read_where_its_title_says_what_it_is() {
    for (title, value) in [
        ("Computed Length (km)", "130"),
        ("otdrLengthKm", "130"),
        ("Trassenlänge [m]", "130000"),
        ("len_m_measured", "130000"),
        ("OTDR km", "130"),
    ] {
        let table = format!("from,to,Air distance,max_km,{title}\nx,y,99,500,{value}");
        assert_eq!(job(table).done().noted(title).distances(), [130], "{title}");
    }
    assert_eq!(job(NODE_LINK.replace("dist", "route_len_km")).done().edges(), RING);
}

#[test]
fn other_numbers_are_named_beside_a_computed_length() {
    let with = |title| job(format!("from,to,{title}\nZürich,Basel,130")).sites(SITES).done();
    for title in ["Shape_Length", "loss dB/km", "wavelength", "cost_per_km", "Start km", "id"] {
        let done = with(title).noted("great-circle").noted(title);
        assert!(done.distances() == [75] && !done.notes.contains("--column"), "{title}");
    }
    with("weight").warned("--column \"km=weight\"");
    job(GML.replace("dist", "weight").replace("itude", "x")).fails("--column \"km=weight\"");
    job("from,to,a1,a2\nx,y,1,2").fails(r#"or --column "km=a2""#);
}

#[test]
fn a_row_that_numbers_the_columns_is_no_link() {
    let rows = LINKS.replace("source,target,km\n", "");
    let indexed: String =
        (0..).zip(rows.lines()).map(|(at, row)| format!("{at},{row}\n")).collect();
    for text in [
        format!("0,1,2\n{rows}"),
        format!("0.0,1.0,2.0\n{rows}"),
        format!(",0,1,2\n{indexed}"),
        format!("0,1,2\n{LINKS}"),
        format!("from,to,km\n1,2,3\n{rows}"),
    ] {
        assert_eq!(job(&text).done().edges(), RING, "{text}");
    }
    assert_eq!(job("0,1,2\n1,2,50").done().edges(), ["1-2 50"]);
    assert_eq!(job("0,1,2\n0,1,50").done().edges(), ["0-1 50"]);
    assert_eq!(job("0,1,2\n2,0,50").done().warned("delete it").edges(), ["0-1 2", "2-0 50"]);
    assert_eq!(job("0 1 2\n1 2 50").done().edges(), ["0-1 2", "1-2 50"]);
}

#[test]
fn no_margin_of_a_pivot_is_traffic() {
    for pivot in [
        ",count,count,count\ntarget,B,C,All\nsource,,,\nA,2.0,3.0,5\nB,,4.0,4\nAll,2.0,7.0,9",
        "target B C\nsource\nA 2.0 3.0\nB NaN 4.0",
        ",source,B,C\n0,A,2.0,3.0\n1,B,,4.0",
        "source,C,All\nA,5,5\nB,4,4\nAll,9,9",
        "source,target,count\nA,B,5\nB,C,4\nAll,,9",
        "source,target,0\nA,B,5\nB,C,4",
        "region,source,B,C,All\nN,A,2.0,3.0,5\nS,B,,4.0,4\nAll,,2.0,7.0,9",
        "source,class,B,C,All\nA,p,2.0,1.0,3\nA,q,,2.0,2\nB,q,,4.0,4\nAll,,2.0,7.0,9",
        "class,p,p,q,All\ntarget,B,C,C,\nsource,,,,\nA,2.0,3.0,,5\nB,,,4.0,4\nAll,2.0,3.0,4.0,9",
        "source,B,C,Overall\nA,2.0,3.0,5\nB,,4.0,4\nOverall,2.0,7.0,9",
    ] {
        assert_eq!(job(ABC).demands(pivot).done().services().len(), 9, "{pivot}");
    }
    let numbered = job("0,1,5.5\n1,2,5.5").demands("0,1,2\n0,2,3\n2,0,4\n3,4,0");
    assert_eq!(numbered.done().services().len(), 9);
}

#[test]
fn nan_is_no_value() {
    let gml = GML
        .replace("dist 250", "dist 250 length NAN fibers NAN")
        .replace("id 40", "id 40 name NAN");
    assert_eq!(job(gml).done().edges(), RING);
    let graphml = GRAPHML.replacen("</edge>", "<data key='fibers'>nan</data></edge>", 1);
    assert_eq!(job(graphml).done().edges(), RING);
}

#[test]
fn an_edge_list_has_a_dictionary_on_each_line() {
    assert_eq!(job(EDGE_LIST).done().noted("\"owner\"; \"via\"").edges(), RING);
    assert_eq!(job("L'Aquila;New York;{'km': 5}").done().edges(), ["L'Aquila-New York 5"]);
    assert_eq!(job("(0, 1) (1, 1) {'km': 5}").done().edges(), ["(0, 1)-(1, 1) 5"]);
    job("a b {}\nNew York Boston {'km': 5}").fails("line 2: \"New York Boston\", expected two");
    job("a b {}\nb c {'km': 5").fails("line 2: the line ends");
}

#[test]
fn titles_are_skipped() {
    let rows = LINKS.replace("source,target,km\n", "");
    for text in [
        format!("Valid,from,2027,to,2030\n{LINKS}"),
        format!("Swiss ring\n{rows}"),
        format!("Swiss ring 2030\n{rows}"),
        format!("Site code (A),Site code (B),Distance [km]\n{rows}"),
    ] {
        assert_eq!(job(&text).done().edges(), RING, "{text}");
    }
}

#[test]
fn a_hint_names_only_columns_that_hold_ends() {
    let hint = r#"--column "source=Hier" --column "target=Dort""#;
    job("Ring,draft,2030,x,y\nZeile,Typ,Hier,Dort,km\n1,p,x,y,5\n2,q,y,z,6").fails(hint);
    job("Zeile,Hier,Dort,km\n1,7,8,5\n2,8,9,6").fails(hint);
    job("Typ,Hier,Dort,km\np,x,y,5").fails("--column FIELD=TITLE");
    for matrix in [",x,y,z\nx,0,5,7\ny,5,0,9\nz,7,9,0", "0 5 7\n5 0 9\n7 9 0"] {
        job(matrix).fails("looks like a matrix");
    }
    job("7 x y 5\n8 y z 6").fails(r#"--column "source=2" --column "target=3""#);
    job(LINKS)
        .sites("X,Y,name\n7,47,Bern")
        .fails(r#"--column "latitude=Y" --column "longitude=X""#);
}

#[test]
fn a_header_may_have_levels() {
    let rows = "A,B,5\nB,C,4";
    for header in [
        ",,count\n,,sum\nsource,target,",
        "source,target,Sum of count",
        "source,target,count_sum",
        "source,target,sum",
        "source,target,size",
    ] {
        let done = job(ABC).demands(format!("{header}\n{rows}")).done();
        assert_eq!(done.services().len(), 9, "{header}");
    }
    for header in [",,gbps\n,,sum\nsource,target,", "source,target,sum"] {
        let done = job(ABC).demands(format!("{header}\n{rows}")).rate(2.0).done();
        assert_eq!(done.services().len(), 5, "{header}");
    }
    for table in [
        ",,km\n,,max\nsource,target,\nx,y,120",
        ",Ends,,Length\n,source,target,m\n0,x,y,120000",
        "From,,To,,km\nRegion,Site,Region,Site,\nNorth,x,South,y,120",
        "Distances\n,source,target,km\n0,x,y,120",
    ] {
        assert_eq!(job(table).done().edges(), ["x-y 120"], "{table}");
    }
}

#[test]
fn a_total_that_fills_both_ends_is_no_link() {
    for table in [
        "from,to,km\nx,y,5\ny,z,6\nTotal,Total,11",
        "from,to,km\nx,y,5\ny,z,6\nxy,yz,11",
        ",from,to,km\n0,1,2,5\n1,2,3,6\nTotal,3,5,11",
        "owner,from,to,km\nShell,x,y,5\nTotal,y,z,6\nTotal,,,11",
    ] {
        assert_eq!(job(table).done().noted("totals rows").distances(), [5, 6], "{table}");
    }
}
