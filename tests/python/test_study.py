"""Results, and that they are those of the command."""

import base64
import json
import re
from pathlib import Path

import fiberplan
import pandas as pd
import pytest
from conftest import BUDGET, PLANNER, command, plan


@pytest.mark.parametrize("threads", [1, 2])
def test_python_and_the_command_give_the_same_result(threads):
    tables = {name: PLANNER / f"{name}.csv" for name in ["links", "sites", "demands"]}
    files = "".join(f"files.{name} = '{path}'\n" for name, path in tables.items())
    Path("study.toml").write_text(f"channels = 40\nprices.fiber_km = 2000\n{files}")
    command("plan", "study.toml", "-o", "cli", "--iterations=300", "--seed=7", "--threads", threads)

    frames = {name: pd.read_csv(path) for name, path in tables.items()}
    from_frames = fiberplan.Study(**frames, channels=40, prices={"fiber_km": 2000})
    for study in [fiberplan.Study.read("study.toml"), from_frames]:
        result = study.plan(iterations=300, seed=7, threads=threads)
        result.write("python")
        for name in ["routes.csv", "build.csv"]:
            assert Path("python", name).read_bytes() == Path("cli", name).read_bytes()
        summary = json.loads(Path("cli/summary.json").read_text())
        assert result.summary.items() <= summary.items()
        assert (result.cost, result.bound) == (summary["cost"], summary["bound"])
    assert result.fibers == result.build["fibers"].sum() == result.cables["new_fibers"].sum() > 0
    assert list(result.routes.columns) == list(pd.read_csv("cli/routes.csv").columns)


def test_check_finds_an_edit_by_hand(links, demands):
    study = fiberplan.Study(links=links, demands=demands)
    result = study.plan(**BUDGET)
    result.write("result")
    assert study.check(result) == study.check("result") == []
    result.routes.iloc[:1].to_csv("result/routes.csv", index=False)
    assert {miss.service for miss in study.check("result")} == {"007"}


def test_compare_says_what_a_change_costs(links, demands):
    before = plan(links, demands, channels=1)
    more = [*demands, {"id": "more", "source": "A", "target": "B"}]
    after = plan(links, more, channels=1)
    before.write("before")
    for change in [fiberplan.compare(before, after), fiberplan.compare("before", after)]:
        assert change.cost == after.cost - before.cost > 1_000_000
        assert len(change.cables) == 1
        assert "more" in set(change.circuits["service"])
        assert "more" in str(change)


def test_a_protected_circuit_with_no_way_round_gives_a_warning(links, demands):
    with pytest.warns(fiberplan.PlanningWarning, match='"007".*all paths cross cable'):
        assert plan(links.head(2), demands).is_met


def test_a_missed_limit_gives_a_result_and_a_warning(links):
    with pytest.warns(fiberplan.PlanningWarning, match="slow"):
        result = plan(links, [{"id": "slow", "source": "A", "target": "C", "max_km": 100}])
    assert not result.is_met
    assert [(miss.service, miss.rule) for miss in result.misses] == [("slow", "length")]


def test_years_are_whole_numbers_beside_empty_cells(links):
    rows = [{"source": "A", "target": "B", "count": 2, "year": year} for year in [2027.0, 2028.0]]
    result = plan(links[:1], rows, channels=2, discount=0.25)
    assert result.build[["year", "fibers"]].values.tolist() == [[2028, 1]]
    assert list(result.years["year"]) == [2027, 2028]
    assert result.cost == pytest.approx(result.years["cost"].sum())
    assert str(plan(links, [{"source": "A", "target": "B"}]).routes["year"].dtype) == "Int64"


def test_a_notebook_gets_the_figures_and_the_map():
    name = "<script>"
    result = plan([{"source": name, "target": "B", "km": 5}], [{"source": name, "target": "B"}])
    page = result._repr_html_()
    assert "<th>cost</th>" in page and name not in page
    picture = base64.b64decode(re.search('base64,([^"]*)', page)[1]).decode()
    assert picture.startswith("<svg") and "&lt;script&gt;" in picture
    assert repr(result).startswith("<Result: cost 1,")


def test_a_folder_of_other_files_is_not_replaced(links, demands):
    Path("mine").mkdir()
    Path("mine/routes.csv").write_text("mine")
    with pytest.raises(OSError, match="mine"):
        plan(links, demands).write("mine")
    assert Path("mine/routes.csv").read_text() == "mine"
