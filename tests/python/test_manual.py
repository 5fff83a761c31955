"""The examples of the manual run as they stand."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_of_a_page_runs(page):
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
    assert blocks
    for folder in ["instances", "configs"]:
        Path(folder).symlink_to(ROOT / folder)
    exec("".join(blocks), {})


def test_the_example_draws_its_plot():
    words = [sys.executable, ROOT / "examples" / "candidates.py", "plot.png", "--seconds=0.2"]
    table = subprocess.run(words, check=True, capture_output=True, text=True).stdout
    assert "Paris - Zürich" in table
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
