//! Other members of each kind of fault that the inventories show.

use super::*;

/// W1 from Alder to Cedar, and W2 from Alder to Birch, with a cell each under `title`.
fn demands(settings: &str, title: &str, [first, second]: [&str; 2]) -> Case {
    case(settings).demands(&format!(
        "id;source;target;{title}\nW1;Alder;Cedar;{first}\nW2;Alder;Birch;{second}"
    ))
}

/// A short cut of 90 km from Alder to Cedar, with the second cell, beside two links with the first.
fn links(title: &str, [usual, short]: [&str; 2]) -> Case {
    let rows = format!("Alder;Birch;80;{usual}\nBirch;Cedar;70;{usual}\nAlder;Cedar;90;{short}");
    case("").links(&format!("source;target;km;{title}\n{rows}"))
}

fn km(case: &Case) -> f64 {
    case.figures()[4]
}

#[test]
fn plain_columns_raise_no_question() {
    for (title, cells) in [
        ("customer", ["1+1", "007"]),
        ("Comment", ["decommissioned", "400G"]),
        ("Description", ["a", "b"]),
        ("Tenant", ["x", "y"]),
        ("Provider Account", ["12", "13"]),
        ("Type", ["Wavelength", "Dark Fiber"]),
        ("Install date", ["2019-04-01", "2021-01-01"]),
        ("priority", ["1", "2"]),
        ("Order no", ["17", "18"]),
        ("Region", ["North", "South"]),
        ("Tags", ["", "core"]),
        ("Cost centre", ["4711", "4712"]),
        ("Last updated", ["2026-01-01 10:00", "2025-02-01 11:00"]),
        ("Fiber type", ["G.652", "G.655"]),
        ("Color", ["red", ""]),
        ("Loss (dB)", ["17.5", "21"]),
        ("protocol", ["OTN", "Ethernet"]),
        ("SLA", ["gold", "silver"]),
        ("Created", ["2020-01-01", "2021-01-01"]),
        ("Country", ["DE", "NO"]),
    ] {
        assert_eq!(demands("", title, cells).study().services.len(), 2, "{title}");
        assert_eq!(km(&links(title, cells)), 90.0, "{title}");
        case("")
            .lit(&format!("service;sites;channel;{title}\nL;Alder | Birch;1;{}", cells[0]))
            .study();
    }
}

#[test]
fn ends_have_many_titles() {
    for titles in [
        "Termination A,Termination Z",
        "side_a_site,side_b_site",
        "A-Location,Z-Location",
        "A_POP,B_POP",
        "Local node,Remote node",
        "Endpoint 1,Endpoint 2",
        "src-node,dest-node",
        "A End CLLI,Z End CLLI",
        "Originating Site,Terminating Site",
        "from_city,to_city",
        "Device A,Device B",
        "Head end,Tail end",
    ] {
        let study = case("")
            .links(&RING.replace("source,target", titles))
            .demands(&format!("{titles}\nAlder,Cedar"));
        assert_eq!(km(&study), 150.0, "{titles}");
    }
    let netbox = "ID,Label,Termination A,Termination B,Device A,Device B,Site A,Site B,Status,Type,Length,Length unit\n\
        1,K1,Port 1,Port 2,odf1,odf2,Alder,Cedar,Connected,Single-mode Fiber,50,Miles\n\
        2,,Port 2,Port 3,odf1,mux1,Alder,Alder,Connected,Single-mode Fiber,20,Inches\n\
        3,,Port 3,Port 4,odf1,mux1,Alder,Alder,Connected,Single-mode Fiber,,";
    assert_eq!(&*case("").links(netbox).study().cables[0].name, "K1");
    assert_eq!(km(&case("").links(netbox)), 80.0);
    case("")
        .links("A site,A node,Z site,km\nAlder,Alder,Cedar,5\nAlder,Elm,Cedar,6")
        .asks("A node");
}

#[test]
fn a_status_is_one_of_a_set_as_a_whole() {
    for (title, cells) in [
        ("Link status", ["In Service", "Abandoned"]),
        ("operational-state", ["inService", "outOfService"]),
        ("Lifecycle", ["deployed", "planned"]),
        ("State", ["Active", "Retired"]),
        ("Active", ["Y", "N"]),
        ("Status", ["Connected", "Decommissioning"]),
        ("Decommissioned", ["no", "yes"]),
        ("medium", ["fibre", "microwave"]),
        ("admin_status;oper_status", ["up;up", "up;removed"]),
    ] {
        assert_eq!(km(&links(title, cells)), 150.0, "{title}");
    }
    for (title, cells, word) in [
        ("status", ["Carrying traffic", "No longer in use"], "No longer"),
        ("status", ["live", "was active, now retired"], "was"),
        ("Situation", ["Live", "Decommissioned"], "Situation"),
        ("Type", ["SMF", "Microwave"], "Type"),
        ("Decom date", ["", "2020-03-01"], "Decom"),
    ] {
        assert_eq!(km(&links(title, cells).first_answer(word)), 150.0, "{title}");
    }
    links("status", ["Active", "Offline"]).asks("Offline");
    assert_eq!(
        demands("", "Order status", ["Provisioning", "Cancelled"]).study().services.len(),
        1
    );
    demands("", "Status", ["Active", "On hold"]).asks("On hold");
    assert_eq!(demands("", "Retired", ["no", "yes"]).study().services.len(), 1);
    assert_eq!(
        demands("", "Retired", ["", "2030"]).first_answer("Retired").study().services.len(),
        2
    );
    case("").lit("service,sites,channel,status\nL,Alder | Birch,1,reserved").asks("reserved");
    let sites = "name,lat,lon,status\nAlder,50,8,Active\nBirch,50,8.5,Retired\nCedar,50,9,Active";
    assert_eq!(km(&case("").sites(sites).first_answer("status")), 180.0);
}

#[test]
fn the_status_of_sites_is_read_or_asked_about_in_every_format() {
    let list = |title, cell| {
        case("").sites(&format!(
            "name,lat,lon,{title}\nAlder,50,8,live\nBirch,50,8.5,{cell}\nCedar,50,9,live"
        ))
    };
    list("status", "shut in 2020").asks("shut in 2020");
    list("Situation", "Decommissioned").asks("Situation");
    let mut answered = list("status", "shut");
    answered.settings = "site_status = true\nvalues.sites.status.shut = 'retired'".parse().unwrap();
    assert_eq!(km(&answered), 180.0);

    let graph = r#"{"nodes": [{"id": "Alder"}, {"id": "Birch", "status": "retired"}, {"id": "Cedar"}],
        "edges": [{"source": "Alder", "target": "Birch", "km": 1}, {"source": "Birch", "target": "Cedar", "km": 1},
        {"source": "Alder", "target": "Cedar", "km": 9}]}"#;
    assert_eq!(km(&case("").links(graph).first_answer("status")), 9.0);
    let candidates =
        "source,target,km,fibers\nAlder,Birch,40,0\nBirch,Cedar,40,0\nAlder,Cedar,90,1";
    let study = list("status", "retired").links(candidates).first_answer("status").study();
    assert_eq!(study.cables.len(), 1);
}

#[test]
fn two_directions_of_a_demand_keep_the_group_of_either() {
    let rows = "id,source,target,direction,diverse\nW1,Alder,Cedar,A-Z,\nW1,Cedar,Alder,Z-A,core";
    assert_eq!(case("").demands(rows).study().services[0].diverse.as_deref(), Some("core"));
}

#[test]
fn protection_is_never_dropped() {
    for word in [
        "OLP",
        "O-SNCP",
        "1+1 (Y-cable)",
        "Client protected",
        "Y-cable protected",
        "OCh-SNCP",
        "✓",
        "TRUE",
    ] {
        assert_eq!(demands("", "Protection type", [word, "No"]).figures()[1], 3.0, "{word}");
    }
    for (title, cells) in [
        ("Redundancy", ["yes", "no"]),
        ("Class", ["1+1", "1+0"]),
        ("protecton", ["x", ""]),
        ("Diverse", ["Y", "N"]),
    ] {
        assert_eq!(demands("", title, cells).first_answer(title).figures()[1], 3.0, "{title}");
    }
    demands("", "Resilience", ["gold", "bronze"]).asks("title it protection");
    demands("", "protection", ["gold", "none"]).asks("gold");
    case("").lit("service,sites,channel,protection\nL,Alder | Birch,1,1+1").asks("second path");
}

#[test]
fn limits_and_years_are_never_dropped() {
    for (title, cells) in [
        ("Latency (ms)", ["2", "3"]),
        ("RTD", ["4", ""]),
        ("SLA", ["5 ms", "< 9 ms"]),
        ("Max distance", ["400", "500"]),
        ("Avoid sites", ["Birch", ""]),
        ("RFS", ["2028-03-01", "2027-01-01"]),
        ("Via", ["Dune", ""]),
        ("Mate", ["W2", "W1"]),
    ] {
        demands("", title, cells).asks(title);
    }
    let round_trip =
        demands("columns.demands.RTT = 'max_ms'", "RTT", ["4", "inf"]).study().services;
    assert_eq!([round_trip[0].max_ms, round_trip[1].max_ms], [Some(2.0), None]);
    let joined = demands("", "diverse", ["W2", ""]).study().services;
    assert!(joined[0].diverse.is_some() && joined[0].diverse == joined[1].diverse);
    for (title, cells) in [
        ("Cost", ["10", "20"]),
        ("Conduit", ["a", "b"]),
        ("Used channels", ["1-4", ""]),
        ("Wavelengths", ["40", "8"]),
        ("Spare pairs", ["2", "3"]),
    ] {
        links(title, cells).asks(title);
    }
}

#[test]
fn traffic_is_never_dropped() {
    let circuits = |case: Case| case.study().services.iter().map(|one| one.circuits).sum::<u32>();
    let rated = |title, cells| demands("channel_rate = 100", title, cells);
    for (title, cells, expected) in [
        ("Bandwidth", ["STM-64", "2 x 400GE"], 9),
        ("Rate", ["400ZR", "100GBASE-LR4"], 5),
        ("service-rate", ["100", "400"], 5),
        ("cir;cir_unit", ["0.4;Tbps", "10;Mbps"], 5),
        ("Commit rate (Kbps)", ["400000000", "10000"], 5),
        ("Speed;Speed unit", ["1;Tbps", "100;Mb/s"], 11),
    ] {
        assert_eq!(circuits(rated(title, cells)), expected, "{title}");
    }
    for (title, cells, expected) in [
        ("Service type", ["400GE", "100GE"], 5),
        ("commit_rate", ["400000000", "10000000"], 5),
        ("Qty 400G", ["2", "1"], 12),
        ("Stück", ["3", "4"], 7),
        ("channels;Gbps", ["1;1600", "1;100"], 17),
        ("Bandwidth", ["400000", "100000"], 5),
    ] {
        assert_eq!(
            circuits(rated(title, cells).first_answer(title.rsplit(';').next().unwrap())),
            expected,
            "{title}"
        );
    }
    assert_eq!(circuits(demands("", "count;Gbps", ["1;1600", "1;400"]).first_answer("Gbps")), 5);
    demands("", "Gbps", ["1600", "400"]).asks("channel_rate");
    assert_eq!(
        circuits(
            case("").demands("source,target,count,direction\nAlder,Cedar,3,A-Z\nAlder,Cedar,2,Z-A")
        ),
        3
    );
}

#[test]
fn fibers_are_pairs_in_every_format() {
    let line = |title| {
        format!(
            r#"{{"type": "Feature", "properties": {{"from": "Alder", "to": "Cedar", "{title}": 4}},
            "geometry": {{"type": "LineString", "coordinates": [[8, 50], [9, 50]]}}}}"#
        )
    };
    let table = |title| format!("from,to,km,{title}\nAlder,Cedar,80,4");
    for links in [line, table] {
        let fibers = |title| case("").links(&links(title)).study().cables[0].fibers;
        assert_eq!(["fibers", "Fibre pairs", "Cores", "fibreCount"].map(fibers), [4, 4, 2, 2]);
        case("").links(&links("Fibre count")).asks("Fibre count");
    }
    links("Fibres", ["48", "96"]).asks("strands");
    let both =
        "source,target,km,directed\nAlder,Cedar,80,yes\nCedar,Alder,90,yes\nAlder,Birch,5,no";
    assert_eq!(case("").links(both).study().cables.len(), 2);
}

#[test]
fn ducts_are_lists() {
    let ducts = |case: Case| case.study().ducts().len();
    for cells in
        [["101, 102", "102/103"], ["[101, 102]", "['103']"], ["Rhine bridge | duct 1", "duct 2"]]
    {
        assert_eq!(ducts(links("SRLG", cells)), 3, "{cells:?}");
    }
    for cells in [["D1 D2", "D3"], ["north,south", "west"]] {
        assert_eq!(ducts(links("SRLG", cells).first_answer("SRLG")), 3, "{cells:?}");
    }
}

#[test]
fn routes_are_written_in_many_ways() {
    let sites = |case: Case| case.study().lit[0].sites.to_string();
    for route in [
        "Alder > Birch > Cedar",
        "alder-birch-cedar",
        "Alder, Birch, Cedar",
        "Alder → Birch → Cedar",
        "Alder/Birch/Cedar",
        "['Alder', 'Birch', 'Cedar']",
        "K1 > K2",
    ] {
        assert_eq!(
            sites(case("").lit(&format!("service;path;channel\nW1;{route};1"))),
            "Alder | Birch | Cedar",
            "{route}"
        );
    }
    for lit in [
        "service,from,to,via,channel\nW1,Alder,Cedar,Birch,1",
        "service,via,channel\nW1,Birch,1",
        "service,cables,channel\nW1,K1 | K2,1",
    ] {
        assert_eq!(sites(case("").lit(lit)), "Alder | Birch | Cedar", "{lit}");
    }
    assert_eq!(
        case("").lit("service,route,channel\nL,Alder-Birch,1\nTotal,,1").study().lit.len(),
        1
    );
    let hyphens = case("")
        .links(&RING.replace("Birch", "Saint-Malo"))
        .lit("service,route,channel\nW1,Alder-Saint-Malo-Cedar,1");
    assert_eq!(sites(hyphens), "Alder | Saint-Malo | Cedar");
    assert_eq!(
        sites(case("").lit("service,A,Z,channel\nW1,Alder,Cedar,1").first_answer("several")),
        "Alder | Birch | Cedar"
    );

    let two = |title| {
        case("").lit(&format!(
            "service,Working path,channel,{title}\nW1,Alder-Birch-Cedar,1,Alder-Dune-Cedar"
        ))
    };
    assert_eq!(
        (
            two("Backup path").figures()[..3].to_vec(),
            two("Other").first_answer("Other").study().lit.len()
        ),
        (vec![1.0, 2.0, 1.0], 2)
    );
    let both = case("").lit("service,sites,channel\nW1-AZ,Alder | Birch,1\nW1-ZA,Birch | Alder,1");
    assert_eq!(both.first_answer("direction").study().lit.len(), 1);
}

#[test]
fn lit_services_are_found_under_their_other_ids() {
    let lit = case("")
        .demands("id,Name,source,target\nX7,W1,Alder,Cedar")
        .lit("service,sites,channel\nW1,Alder | Birch | Cedar,1");
    assert_eq!(lit.first_answer("Name").figures()[..3], [1.0; 3]);
}

#[test]
fn channels_are_numbers_labels_frequencies_or_wavelengths() {
    let lit = |settings, title, cell| {
        case(settings).lit(&format!("service;sites;{title}\nW1;Alder | Birch | Cedar;{cell}"))
    };
    for (title, cell) in [
        ("channel", "31"),
        ("channel", "C31"),
        ("ITU channel", "ITU 31"),
        ("Frequency", "193,1"),
        ("Lambda", "1552.52 nm"),
        ("Wavelength (nm)", "1552.5"),
        ("freq_ghz", "193100"),
        ("channel", "C31 (193.10 THz)"),
    ] {
        let path = lit("channels = 'C21-C60'", title, cell).study().lit.remove(0);
        assert_eq!((path.channel, path.thz), (31, Some(193.1)), "{cell}");
        lit("", title, cell).asks("`channels`");
    }
    assert_eq!(lit("channels = '0-7'", "channel", "0").study().lit[0].channel, 0);
    lit("channels = 8", "channel", "0").asks("0-7");
    lit("channels = 'C21-C60'", "thz", "193.15").fails("off the grid");

    const GRID: &str = "grid = { from_thz = 191.3, to_thz = 196.1, step_ghz = 25 }";
    assert_eq!(lit(GRID, "thz;ghz", "191.3625;75").study().lit[0].channel, 2);
    let reserved = |settings, cell| {
        case(settings).links(&format!("source;target;km;reserved\nAlder;Cedar;5;{cell}"))
    };
    for (settings, cell, expected) in [
        ("channels = 'C21-C60'", "C21-C23 | 1552.52", &[21, 22, 23, 31][..]),
        ("channels = 'C21-C60'", "193.1-193.2 THz", &[31, 32]),
        (GRID, "191.3-191.35 THz, 7", &[1, 2, 7]),
        (GRID, "C14", &[3, 4, 5, 6]),
    ] {
        assert_eq!(reserved(settings, cell).study().cables[0].reserved, expected, "{cell}");
    }
    reserved("", "C21-C23").asks("C21-C60");
}

#[test]
fn a_row_that_starts_with_a_hash_is_data_unless_it_is_a_comment() {
    let with = |row| case("").demands(&format!("id,source,target\nW1,Alder,Cedar\n{row}"));
    for error in ["#NV", "#BEZUG!", "#CALC!", "#N/A"] {
        with(format!("{error},Alder,Birch")).fails(error);
    }
    for (row, services) in [("#B-7,Alder,Birch", 2), ("# W2,Alder,Birch", 1), ("#later", 1)] {
        assert_eq!(with(row.into()).study().services.len(), services, "{row}");
    }
    assert_eq!(
        case("").demands("source,target\nAlder,Cedar\n#Alder,Birch").study().services.len(),
        1
    );
}

#[test]
fn a_length_that_cannot_be_true_is_asked_about() {
    let sites = "name,lat,lon\nAlder,50,8\nCedar,51,9";
    let drawn = |length, line| {
        case("")
            .sites(sites)
            .links(&format!("source,target,length,geometry\nAlder,Cedar,{length},\"{line}\""))
    };
    for length in ["1.41", "82", "132000"] {
        assert_eq!(
            km(&drawn(length, "LINESTRING (8 50, 9 51)").first_answer("straight line")),
            132.0,
            "{length}"
        );
    }
    for line in [
        "MULTILINESTRING((8 50 1,9 51 1))",
        "LINESTRING Z (8 50 1,9 51 1)",
        "LINESTRING(8 50 1 2,9 51 1 2)",
    ] {
        assert_eq!(km(&drawn("", line)), 132.0, "{line}");
    }
    let bare = case("").sites(sites).links("source,target\nAlder,Cedar");
    assert_eq!(km(&bare), 132.0);
    drawn("", &"0102000020E61000".repeat(5)).asks("WKT");
    assert_eq!(
        km(&bare.demands("source,target,max_ms\nAlder,Cedar,5").first_answer("great-circle")),
        171.0
    );
}

#[test]
fn all_questions_come_at_once() {
    let study = links("Cost;status", ["5;live", "7;amber"])
        .demands("source,target,Latency,Resiliency\nAlder,Cedar,9,none\nAlder,Birch,8,yes");
    let questions = study.lit("service,sites,channel\nL,Alder | Birch,C21").asks("amber");
    let columns =
        Vec::from_iter(questions.iter().map(|one| (&*one.table, one.column.as_deref().unwrap())));
    assert_eq!(
        columns,
        [
            ("links", "status"),
            ("links", "Cost"),
            ("demands", "Latency"),
            ("demands", "Resiliency"),
            ("lit", "channel")
        ]
    );
}

#[test]
fn a_carried_cell_has_a_limit() {
    demands("", "comment", [&"é".repeat(4000), ""]).study();
    demands("", "comment", [&"x".repeat(30_000), ""]).fails("limit of 4000 characters");
}

#[test]
fn a_lit_path_that_names_none_of_two_parallel_cables_is_a_question() {
    const PLAN: &str = "plan study.toml -o out --iterations 200 --threads 1";
    const FILES: &str = "[files]\nlinks = 'links.csv'\ndemands = 'demands.csv'\nlit = 'lit.csv'\n";
    let study = |keys: &str| format!("version = 1\nchannels = 4\nreach = 1000\n{keys}\n{FILES}");
    let unnamed = "service,sites,channel\nW1,Alder|Birch,1";
    let folder = crate::common::Folder::with(&[
        ("links.csv", "cable,source,target,km\nNorth,Alder,Birch,50\nSouth,Alder,Birch,60"),
        ("demands.csv", "id,source,target\nW1,Alder,Birch"),
        ("lit.csv", unnamed),
        ("study.toml", &study("")),
    ]);
    folder.run(PLAN).is_refused("lit_cables = \"shortest\"");

    folder.write("lit.csv", "service,sites,cables,channel\nW1,Alder|Birch,South,1");
    folder.run(PLAN).exits(0);
    assert!(folder.read("out/routes.csv").contains("South"));

    folder.write("lit.csv", unnamed);
    folder.write("study.toml", study("lit_cables = \"shortest\""));
    folder.run(PLAN).exits(0);
    assert!(folder.read("out/routes.csv").contains("North"));
}
