"""Threads, progress and signals. A search here has an hour, and ends only if it is stopped."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import fiberplan
import pytest
from conftest import BUDGET, COMMAND, ROOT, command, hard_study

ENDLESS = {"seconds": 3600, "threads": 1}


def test_two_studies_search_at_once():
    both_have_a_plan = threading.Barrier(2, timeout=120)

    def meet(state):
        if state.cost is not None and state.stage != "done" and not both_have_a_plan.broken:
            both_have_a_plan.wait()
            raise LookupError

    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(hard_study().plan, progress=meet, **ENDLESS) for _ in range(2)]
    assert [type(run.exception()) for run in runs] == [LookupError, LookupError]


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_ctrl_c_ends_a_loop_and_hands_over_the_best_result_so_far():
    seen = []

    def watch(state):
        if state.cost is not None and not seen:
            seen.append(state.cost)
            threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()

    study = hard_study()
    with pytest.raises(KeyboardInterrupt) as caught:
        study.plan(progress=watch, **ENDLESS)
    result = caught.value.result
    assert result.interrupted and result.cost <= seen[0]
    assert study.check(result) == []


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_ctrl_c_stops_the_studies_of_a_thread_pool_and_its_queue():
    study, both_search = hard_study(), threading.Barrier(3, timeout=120)
    handler, waited = signal.getsignal(signal.SIGINT), set()

    def meet(_):
        if threading.get_ident() not in waited:
            waited.add(threading.get_ident())
            both_search.wait()

    with pytest.raises(KeyboardInterrupt), ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(study.plan, progress=meet, **ENDLESS) for _ in range(4)]
        both_search.wait()
        signal.raise_signal(signal.SIGINT)
    assert [study.check(run.exception().result) for run in runs] == [[]] * 4

    assert signal.getsignal(signal.SIGINT) is handler
    with ThreadPoolExecutor(1) as pool:
        assert not pool.submit(study.plan, **BUDGET).result().interrupted


def test_a_run_has_its_statistics_and_its_trace():
    study = hard_study()
    result = study.plan(seconds=116.5, **BUDGET)
    assert result.statistics.loc[0, ["cost", "config.seconds"]].tolist() == [result.cost, 116.5]
    assert result.trace["best"].min() >= result.history["cost"].iloc[-1] == result.cost
    untraced = study.plan(trace=False, **BUDGET)
    assert untraced.trace.empty and untraced.routes.equals(result.routes)


def test_progress_ends_with_the_result(links, demands, capsys):
    study, state = fiberplan.Study(links=links, demands=demands), []
    result = study.plan(progress=state.append, **BUDGET)
    assert (state[-1].done, state[-1].cost, result.interrupted) == (1, result.cost, False)
    assert capsys.readouterr().err == ""
    study.plan(progress=True, **BUDGET)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    "budget", [{"seconds": -1}, {"threads": 0.5}, {"sed": 1}, {"seed": "a"}, {"max_added": 3}]
)
def test_a_bad_budget_is_refused(links, demands, budget):
    with pytest.raises(fiberplan.InputError, match=f"`{next(iter(budget))}`"):
        fiberplan.Study(links=links, demands=demands).plan(**budget)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells")
def test_importing_takes_no_signal_and_loads_no_pandas():
    script = """
import sys
caught = lambda: [line for line in open("/proc/self/status") if line.startswith("SigCgt")]
before = caught()
import fiberplan
assert (caught(), "pandas" in sys.modules) == (before, False)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_command_has_the_packages_version_and_its_own_exit_codes():
    assert command("--version").stdout == f"fiberplan {fiberplan.__version__}\n"
    assert "did you mean `check`" in command("chek", exits=2).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_the_command_answers_ctrl_c_with_its_plan(tmp_path):
    instance = ROOT / "instances" / "suite" / "coronet.txt"
    words = [COMMAND, "solve", instance, "--seconds=3600", "--threads=1", "-o", "plan"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as run:
        while not (tmp_path / "plan").exists():
            with pytest.raises(subprocess.TimeoutExpired):
                run.wait(0.1)
        run.send_signal(signal.SIGINT)
        assert "interrupted" in run.communicate()[1]
    assert run.returncode == 0
