"""Each kind of table means what the same table in a file does."""

import pickle
from decimal import Decimal
from pathlib import Path

import fiberplan
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import plan


def test_a_frame_a_list_a_file_and_a_graph_give_one_result(links, demands):
    expected = plan(links, demands).routes
    assert list(expected["sites"]) == ["A | B | C", "A | D | C"]
    assert list(expected["km"]) == [180.125, 400]
    assert list(Path().iterdir()) == []
    links.to_csv("links.csv", index=False)
    links.to_excel("links.xlsx", index=False)
    for table in [
        links.to_dict("records"),
        links.set_index(["source", "target"]),
        links.rename(columns={"source": "From", "target": "To", "km": "Length (km)"}),
        links.iloc[::-1],
        "links.csv",
        Path("links.xlsx"),
        nx.from_pandas_edgelist(links, edge_attr=True),
        nx.from_pandas_edgelist(links, edge_attr=True, create_using=nx.MultiGraph),
    ]:
        pd.testing.assert_frame_equal(plan(table, pd.DataFrame(demands)).routes, expected)


@pytest.mark.parametrize("empty", [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, ""])
def test_missing_values_are_empty_cells(links, empty):
    rows = [
        {"id": "a", "source": "A", "target": "B", "count": 2.0, "max_km": empty, "note": empty},
        {"id": "b", "source": "A", "target": "B", "protection": empty, "count": 1, "note": "x"},
    ]
    for demands in [rows, pd.DataFrame(rows), pd.DataFrame(rows).convert_dtypes()]:
        routes = plan(links, demands).routes
        assert list(routes["service"]) == ["a", "a", "b"]
        assert list(routes["note"].isna()) == [True, True, False]


@pytest.mark.parametrize("kind", [np.float32, np.float64, Decimal, float])
def test_numbers_of_any_kind_keep_their_digits(kind):
    rows = [{"source": np.int64(1), "target": 2.0, "km": kind("80.1"), "fibers": kind("1.0")}]
    demands = [{"source": 1.0, "target": "2", "count": np.uint8(2)}]
    for links in [rows, pd.DataFrame(rows)]:
        result = plan(links, demands, channels=np.int32(1), prices={"fiber": kind("50.125")})
        assert list(result.routes["km"]) == [80.1, 80.1]
        assert result.build[["source", "target", "price"]].values.tolist() == [["1", "2", 50.125]]


@pytest.mark.parametrize("name", ["007", "=1+1", "#1", "a;b;c;d;e", 'say "no", twice', "Zürich"])
def test_a_name_comes_back_as_it_was_and_survives_a_year(links, name):
    demands = [{"id": name, "source": "A", "target": "B", "customer": name}]
    first = plan(links, demands)
    first.write("first")
    for earlier in [{"after": first}, {"after": "first"}, {"lit": first.routes}]:
        routes = plan(links, demands, **earlier).routes
        assert routes[["service", "customer", "state"]].values.tolist() == [[name, name, "kept"]]


def test_nodes_need_not_be_strings():
    grid = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(grid, 120, "km")
    nx.set_node_attributes(grid, {node: (8 + node[0], 50 + node[1]) for node in grid}, "pos")
    nx.set_node_attributes(grid, "not its name", "label")
    result = plan(grid, [{"source": (0, 0), "target": (1, 1), "avoid": [(0, 1)]}])
    assert list(result.routes["sites"]) == ["(0, 0) | (1, 0) | (1, 1)"]
    result.write("grid")
    assert "[9.0,51.0]" in Path("grid/plan.geojson").read_text()


def test_the_keys_of_a_multigraph_name_its_cables():
    graph = nx.MultiGraph()
    graph.add_edge("A", "B", key="north", km=80)
    graph.add_edge("A", "B", key="south", km=80)
    routes = plan(graph, [{"source": "A", "target": "B", "protection": "1+1"}]).routes
    assert sorted(routes["cables"]) == ["north", "south"]


def test_a_frame_may_be_a_matrix(links):
    matrix = pd.DataFrame([[0, 2, 0], [2, 0, 1], [0, 1, 0]], index=[*"ABC"], columns=[*"ABC"])
    assert sorted(plan(links, matrix).routes["sites"]) == ["A | B", "A | B", "B | C"]


def test_an_unnamed_index_may_hold_ids_or_the_sites_of_a_matrix(links):
    demands = pd.DataFrame({"source": ["A"], "target": ["B"]}, index=["W1"])
    routes = plan(links.set_axis(["K1", "K2", "K3", "K4"]), demands).routes
    assert routes[["service", "cables"]].values.tolist() == [["W1", "K1"]]
    matrix = pd.DataFrame([[1, 0], [0, 1]], index=[*"AC"], columns=[*"BD"])
    assert sorted(plan(links, matrix).routes["sites"]) == ["A | B", "C | D"]


def test_a_graph_keeps_its_unit_of_length():
    graph = nx.Graph(length_unit="mi")
    graph.add_edge("A", "B", length=100)
    assert plan(graph, [{"source": "A", "target": "B"}]).routes["km"][0] == pytest.approx(160.9344)


def test_a_float_has_no_thousands_and_inf_is_no_limit():
    links = [{"source": "A", "target": "B", "km": 5, "price": 47.125, "max_fibers": np.inf}]
    demands = [{"source": "A", "target": "B", "count": 2, "max_km": np.inf}]
    assert list(plan(links, demands, channels=1).build["price"]) == [47.125]


def test_a_fault_names_its_table_row_and_column(links, demands):
    links = links.astype({"km": object})
    links.loc[[1, 3], "km"] = ["far", -4]
    with pytest.raises(ValueError, match="far") as caught:
        plan(links, demands)
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert (error.table, error.row, error.column) == ("links", 3, "km")
        assert [fault.row for fault in error.faults] == [3, 5]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"links": 7}, "links: expected a path"),
        ({"links": []}, "links"),
        ({"links": pd.DataFrame()}, "links"),
        ({"links": nx.Graph()}, "links"),
        ({"links": "absent.csv"}, "absent.csv"),
        ({"demands": [("A", "B")]}, "row 2: expected a dict"),
        ({"demands": [{"source": "A", "target": "Z"}]}, "Z"),
        ({"demands": None}, "give `demands`"),
        ({"after": "absent"}, "absent"),
        ({"chanels": 4}, "channels"),
        ({"channels": -1}, "channels"),
        ({"channels": 2**70}, "channels"),
        ({"reach": float("nan")}, "reach"),
        ({"prices": {"fiber": object()}}, "prices.fiber"),
        ({"protection": {"disjoint": "moon"}}, "moon"),
    ],
)
def test_bad_input_is_refused_by_name(links, demands, change, words):
    with pytest.raises(fiberplan.InputError, match=words) as caught:
        fiberplan.Study(**{"links": links, "demands": demands, **change})
    assert "line 1" not in str(caught.value)


def test_a_note_is_a_warning_at_the_callers_line(links, demands):
    with pytest.warns(fiberplan.PlanningWarning, match="one cable") as notes:
        fiberplan.Study(links=pd.concat([links, links]), demands=demands)
    assert {note.filename for note in notes} == {__file__}
