import json
from pathlib import Path

import fiberplan
import pytest
from conftest import BUDGET, ROOT, command

SAMPLE = ROOT / "instances" / "sample.txt"


def test_a_solution_is_that_of_the_command():
    Path("config.toml").write_text("iterations = 300\nthreads = 1\nseed = 5")
    command("solve", SAMPLE, "--config=config.toml", "--seed=2", "-o", "cli", "--stats=stats")
    stats, instance = json.loads(Path("stats").read_text()), fiberplan.Instance.read(SAMPLE)
    for config in ["config.toml", {"iterations": 300, "threads": 1, "seed": 5}]:
        solution = instance.solve(config, seed=2)
        solution.write("python")
        assert Path("python").read_text() == Path("cli").read_text()
    assert instance.check(solution) == instance.check("cli")
    assert instance.check(solution).cost == solution.cost == stats["cost"]
    assert solution.statistics.loc[0, ["cost", "config.seed"]].tolist() == [solution.cost, 2]
    assert solution.history["cost"].iloc[-1] == solution.cost
    assert list(solution.moves.get("name", [])) == [move["name"] for move in stats["moves"]]
    assert 1_000_000 <= instance.bound(1).cost <= solution.cost


def test_rules_price_the_plan_and_the_bound():
    Path("rules.toml").write_text("prices = { fiber = 7, amplifier = 0, edge = 0 }")
    instance = fiberplan.Instance.read(SAMPLE, rules="rules.toml")
    solution = instance.solve(**BUDGET)
    assert instance.check(solution).cost == solution.cost == 7 * solution.fibers
    assert instance.bound(1) == (7, 1)


def test_faults_are_exceptions():
    instance = fiberplan.Instance.read(SAMPLE)
    Path("bad").write_text("1 2 three")
    with pytest.raises(fiberplan.InputError, match="bad, line 1"):
        fiberplan.Instance.read("bad")
    with pytest.raises(fiberplan.InputError, match="seconds"):
        instance.bound(-1)
    with pytest.raises(fiberplan.InvalidPlanError, match="line 1"):
        instance.check("bad")
    with pytest.raises(fiberplan.InvalidPlanError):
        instance.check(instance.solve(**BUDGET), max_added=0)


def test_each_parameter_has_its_range():
    table = fiberplan.parameters()
    assert table["default"].between(table["least"], table["most"]).all()
    assert table.loc[["seed", "seconds"], "integer"].tolist() == [True, False]
