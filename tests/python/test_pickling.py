"""Studies, instances and what they give can go to other processes."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import fiberplan
from conftest import BUDGET, ROOT


def copy(thing):
    return pickle.loads(pickle.dumps(thing))


def test_a_copy_plans_and_writes_as_the_original(links, demands):
    links["km"] /= 3
    first = fiberplan.Study(links, demands, channels=1).plan(**BUDGET)
    more = [*demands, {"id": "more", "source": "A", "target": "B"}]
    study = fiberplan.Study(links, more, channels=1, after=copy(first))
    result = study.plan(**BUDGET)
    result.write("original")
    copy(copy(study).plan(**BUDGET)).write("copy")
    for name in ["routes.csv", "build.csv", "summary.json"]:
        texts = [
            Path(folder, name).read_text().split('"files"')[0] for folder in ["original", "copy"]
        ]
        assert texts[0] == texts[1]
    answers = study.explain(result, **BUDGET)
    assert copy(answers).table.equals(answers.table)


def test_a_process_pool_plans_and_solves(links, demands):
    study = fiberplan.Study(links, demands)
    instance = fiberplan.Instance.read(ROOT / "instances" / "sample.txt")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = pool.submit(study.plan, **BUDGET).result()
        solution = pool.submit(instance.solve, **BUDGET).result()
    assert study.check(result) == []
    assert instance.check(solution).cost == solution.cost
