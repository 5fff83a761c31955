use super::*;

fn split(job: Job) -> Job {
    job.with(|options| options.split_long_links = true)
}

#[test]
fn a_missing_length_is_the_great_circle() {
    // A degree of a great circle is 111.195 km.
    let done = job("from,to\nx,y\ny,z").sites("name,lat,lon\nx,0,179\ny,0,-179\nz,5,-179").done();
    assert_eq!(done.noted("great-circle distance (2)").distances(), [223, 556]);
}

#[test]
fn with_no_coordinates_a_length_is_asked_for() {
    let links = || job("from,to,km\nx,y,5\ny,z,");
    links().fails("row 3: \"y\" to \"z\" has no length");
    let done = links().with(|options| options.default_length = Some(80.0)).done();
    assert_eq!(done.noted("default length (1)").distances(), [5, 80]);
}

#[test]
fn junctions_spread_evenly_across_the_date_line() {
    let done = job("from,to\nw,x\nx,y\ny,z").sites("name,lat,lon\nw,0,177\nz,0,-177").done();
    let [x, y] = [1, 2].map(|node| done.sites[NodeId(node)].clone());
    assert!(x.placed && y.placed && !done.sites[NodeId(0)].placed);
    assert!((x.position.unwrap()[0] - 179.0).abs() < 0.01, "{x:?}");
    assert!((y.position.unwrap()[0] + 179.0).abs() < 0.01, "{y:?}");
}

#[test]
fn loops_parallel_links_and_zero_lengths_are_kept_and_noted() {
    let done = job("from,to,km,fibers\nx,y,5,2\ny,x,6,1\ny,y,1,1\ny,z,0,1").done();
    assert_eq!(done.edges(), ["x-y 5", "x-y 5", "y-x 6", "y-y 1", "y-z 0"]);
    done.noted("parallel links").noted("self-loops").noted("length 0");
}

#[test]
fn directions_pair_up_by_length() {
    let links = job("from,to,km\nx,y,5\nx,y,90\ny,x,91\ny,z,7")
        .with(|options| options.directed = Some(true));
    let done = links.done().noted("both directions").noted("one-way links, made two-way (2)");
    assert_eq!(done.edges(), ["x-y 5", "x-y 91", "y-z 7"]);

    let back = "edge [ source 30 target 10 dist 86.5 ] edge [ source 40";
    let both_ways = GML.replace("edge [ source 40", back);
    assert_eq!(job(&both_ways).done().edges().len(), 5);
    assert_eq!(job(both_ways.replace("graph [", "graph [ directed 1")).done().edges(), RING);
}

#[test]
fn a_long_link_is_refused_by_name_or_split() {
    let links = "from,to,km\nx,y,2000.5\ny,x,2100\ny,z,1000";
    job(links).fails("row 2: \"x\" to \"y\" is 2001 km long, beyond the reach of 1000 km");
    let done = split(job(links).sites("name,lat,lon\nx,0,0\ny,0,18\nz,1,18")).done();
    assert_eq!(done.distances(), [667, 667, 667, 700, 700, 700, 1000]);
    assert_eq!(done.instance.node_count(), 5);
    assert_eq!(done.edges()[3], "y-x - y amplifier 2 700");
    assert_eq!(done.sites[NodeId(3)].position, Some([6.0, 0.0]));
    assert!(!done.services().concat().contains("amplifier"));
    done.noted("\"x\" to \"y\" in 3 sections");
}

#[test]
fn too_many_hops_are_too_long_as_well() {
    let links = "from,to,km,hops\nx,y,10,17";
    job(links).fails("has 17 hops, beyond the limit of 15");
    let done = split(job(links)).done();
    let hops: Vec<_> = done.instance.edges().iter().map(|edge| edge.length.hops).collect();
    assert_eq!(hops, [9, 8]);
}

#[test]
fn services_stay_within_connected_parts() {
    let islands = "from,to,km\nw,x,1\ny,z,1";
    let mut services = job(islands).done().noted("that no link joins (2)").services();
    services.sort();
    services.dedup();
    assert_eq!(services, ["w-x 1", "x-w 1", "y-z 1", "z-y 1"]);
    let across = job(islands).demands("from,to\nw,x\nw,z");
    assert!(matches!(across.run(), Err(ImportError::NoRoute(_))));
    across.fails("row 3: no route from \"w\" to \"z\"");
    job("from,to,km\nx,x,1").fails("no link joins two different sites");
}

#[test]
fn junctions_get_a_name_and_no_random_traffic() {
    let done = job(GML.replace("\"Bern\"", "\"None\" hyperedge 1")).done();
    assert_eq!(done.sites[NodeId(3)].name, "junction 40");
    assert!(!done.services().concat().contains("junction"));
}

#[test]
fn a_list_of_both_directions_has_one_fiber_a_link() {
    let both = "x,y,5\ny,z,7\nz,x,9\ny,x,5\nz,y,7\nx,z,9";
    assert_eq!(job(both).done().noted("--undirected").distances(), [5, 7, 9]);
    let kept = job(both).with(|options| options.directed = Some(false));
    assert_eq!(kept.done().distances().len(), 6);
    assert_eq!(job([both, both].join("\n")).done().distances().len(), 6);

    let slip = job(both.replace("x,z,9", "x,z,10")).done();
    assert_eq!(slip.warned("4 of 6 links").distances(), [5, 7, 10]);
    let one_return = job("x,y,5\ny,z,7\nz,x,9\ny,x,5").done();
    assert_eq!(one_return.warned("--directed").distances(), [5, 7, 9, 5]);
}

#[test]
fn a_graph_that_says_it_is_undirected_is_believed() {
    let graph = |head| {
        let edges = "edge [ source 1 target 2 km 5 ] edge [ source 2 target 1 km 5 ]";
        job(format!("graph [ {head} node [ id 1 ] node [ id 2 ] {edges} ]")).done()
    };
    assert_eq!(graph("").distances(), [5]);
    assert_eq!(graph("directed 0").warned("--directed").distances(), [5, 5]);
}

#[test]
fn a_length_that_the_map_rules_out_gets_a_warning() {
    let link = |km| {
        let link = job(format!("from,to,km\nx,y,{km}")).sites("name,lat,lon\nx,0,0\ny,0,1");
        link.with(|options| options.reach = 1_000_000)
    };
    assert!(!link(111).done().notes.contains("warning"));
    link(80).done().warned("--length-unit mi").warned("is 80.0 km, for 111.2 km");
    link(5).done().warned("shorter than the straight line");
    link(130_000).done().warned("--length-unit m ");
    let meters = link(130_000).with(|options| options.length_unit = Some("m".into())).done();
    assert_eq!((meters.distances(), meters.notes.contains("warning")), (vec![130], false));
}
