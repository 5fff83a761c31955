"""The questions that are asked of a study and its result."""

import json
import math
from pathlib import Path

import fiberplan
import pandas as pd
import pytest
from conftest import BUDGET

TWO = [{"id": "s", "source": "A", "target": "B", "count": 2, "customer": "bank"}]


def choice(near, **settings):
    """The second circuit needs a fiber on `near`, or the candidate `far` for 250."""
    links = [
        {"cable": "near", "source": "A", "target": "B", "km": 10, "fibers": 1, "price": near},
        {"cable": "far", "source": "A", "target": "B", "km": 90, "fibers": 0, "price": 250},
    ]
    return fiberplan.Study(links, TWO, channels=1, **{"prices": {"edge": 0}} | settings)


def test_explain_gives_a_table_and_a_page():
    study = choice(100)
    answers = study.explain(study.plan(**BUDGET), **BUDGET)
    assert answers.table.set_index("cable").loc["near", "otherwise"] == 250
    assert answers.cheaper is None
    answers.write("why.csv")
    answers.write("why.html")
    assert list(pd.read_csv("why.csv").columns) == list(answers.table.columns)
    assert "</html>" in Path("why.html").read_text()


def test_explain_offers_a_cheaper_plan():
    choice(900).plan(**BUDGET).write("dear")
    study = choice(100)
    with pytest.warns(fiberplan.PlanningWarning, match="150.00 less"):
        cheaper = study.explain("dear", **BUDGET).cheaper
    assert (cheaper.cost, study.check(cheaper)) == (100, [])


def test_a_cut_has_the_users_columns():
    study = choice(100)
    result = study.plan(**BUDGET)
    down, switched, unprotected = study.cut(result, "near")
    assert down[["circuit", "customer"]].values.tolist() == [[1, "bank"], [2, "bank"]]
    assert switched.empty and unprotected.empty and study.cut(result, ["far"]).down.empty
    assert result.failures.set_index("name").loc["near", "down"] == 2
    with pytest.raises(fiberplan.InputError, match="nearest"):
        study.cut(result, "naer")


def test_a_study_has_a_bound():
    assert choice(100).bound(5) == (100, 1)


def test_a_plan_goes_on_from_a_result():
    approved = choice(900).plan(**BUDGET)
    assert choice(100).plan(from_=approved, **BUDGET).cost == 100
    costly_moves = choice(100, prices={"edge": 0, "move": 1000})
    assert list(costly_moves.plan(from_=approved, **BUDGET).build["cable"]) == ["far"]


def test_every_file_of_a_result_is_a_frame(links):
    modes = pd.DataFrame([{"name": "400G", "gbps": 400, "ghz": 75, "transponder": 47.125}])
    study = fiberplan.Study(
        links,
        [{"source": "A", "target": "B", "gbps": 400}],
        grid={"from_thz": 191.3, "to_thz": 196.1, "step_ghz": 25},
        mode=modes,
        prices={"edge": 0},
        reach=math.inf,
        scale=2,
    )
    result = study.plan(**BUDGET)
    result.write("result")
    assert result.cost == result.equipment["price"].sum() == 4 * 47.125
    for name in ["routes", "build", "equipment", "sections", "failures"]:
        assert getattr(result, name).shape == pd.read_csv(f"result/{name}.csv").shape
    assert result.moves.empty and study.open("result").cost == result.cost

    study.export_gnpy(result, "gnpy", transceiver="ours")
    requests = json.loads(Path("gnpy/requests.json").read_text())["path-request"]
    assert [one["path-constraints"]["te-bandwidth"]["trx_type"] for one in requests] == ["ours"] * 2


def test_a_question_comes_with_the_keywords_that_answer_it(links, demands):
    first = fiberplan.Study(links, demands).plan(**BUDGET)
    order = [{"id": "order", "source": "A", "target": "B"}]
    with pytest.raises(fiberplan.InputError) as caught:
        fiberplan.Study(links, order, after=first)
    (question,) = caught.value.questions
    answers = [one.settings for one in question.choices]
    assert answers == [{"absent": "keep"}, {"absent": "cease"}]
    kept = fiberplan.Study(links, order, after=first, **answers[0]).plan(**BUDGET)
    assert set(kept.routes["service"]) == {"007", "order"}
