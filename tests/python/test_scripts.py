import json
import os
import subprocess
import sys

import pytest
from conftest import COMMAND, ROOT


def script(name, *words, stdout=subprocess.PIPE):
    line = [sys.executable, "-B", ROOT / "scripts" / name, *words]
    return subprocess.run(line, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)


@pytest.mark.parametrize(
    "line",
    [
        ["soak.py", "--write", "necklace", "12"],
        ["soak.py", "--write", "necklace", "3000"],
        ["studies.py", "parity", "--services=1", "--iterations=1", f"--binary={COMMAND}"],
    ],
)
def test_a_script_whose_reader_has_left_ends_quietly(line):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        run = script(*line, stdout=pipe)
    assert (run.returncode, run.stderr) == (141, "")


@pytest.mark.parametrize("line", [["benchmark.py"], ["soak.py"], ["studies.py", "parity"]])
def test_a_script_names_the_binary_that_it_cannot_run(line):
    run = script(*line, "--binary=absent")
    assert run.returncode == 2
    assert "error: cannot run absent" in run.stderr


def test_the_benchmark_finds_the_worst_moment_and_the_ratio_of_totals(tmp_path):
    history = [[0.1, 900], [2.0, 200], [7.5, 190], [20.0, 105], [60.0, 100]]
    row = {"flags": [], "is_suite": False, "seconds": 100, "cost": 100, "history": history}
    rows = [json.dumps({"label": case, "case": case, "problem": case, **row}) for case in "ab"]
    (tmp_path / "runs").write_text("\n".join(rows))
    (tmp_path / "costs").write_text("instance\told\na\t100\nb\t400\n")
    run = script("benchmark.py", "--load", tmp_path / "runs", "--references", tmp_path / "costs")
    assert "| a | 19.9 s | 190 | 1.810 |" in run.stdout
    totals = next(line for line in run.stdout.splitlines() if "ratio of total costs" in line)
    assert totals.endswith("| 0.400 |")


def test_the_benchmark_of_studies_compares_seeds():
    study = ROOT / "instances" / "studies" / "without-candidates"
    flags = ["--iterations=300", "--seeds=1,1", f"--binary={COMMAND}"]
    row = script("studies.py", "benchmark", study, *flags).stdout.splitlines()[-1]
    assert row.endswith("| 1.000 | 1.000 | 0% | 0 |")


@pytest.mark.parametrize(
    "trial, last_row",
    [
        ("parity", "a study"),
        ("limits", "the last four at once"),
        ("candidates", "all in one run"),
        ("years", "that plan, dated afterwards"),
        ("size", "ten years"),
    ],
)
def test_every_trial_of_studies_runs_to_its_end(tmp_path, trial, last_row):
    ring = tmp_path / "ring.csv"
    ring.write_text("source,target,km\n" + "".join(f"s{n},s{(n + 1) % 12},90\n" for n in range(12)))
    run = script("studies.py", trial, ring, "--services=5", "--iterations=1", f"--binary={COMMAND}")
    assert run.returncode == 0, run.stderr
    assert run.stdout.splitlines()[-1].startswith(f"| {last_row}")
