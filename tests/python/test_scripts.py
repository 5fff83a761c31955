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
