"""A plan judged by `fiberplan check`."""

from __future__ import annotations

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path


class Fault(Exception):
    """A run broke one of the solver's promises."""


@dataclass(frozen=True)
class Cost:
    total: int
    fibers: int


def run_check(binary: str, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    command = [binary, "check", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


def check_plan(binary: str, instance: Path, plan: Path, max_added: int, flags: list[str]) -> Cost:
    """Raise Fault unless the plan is valid and has no loop, of which `check` only warns."""
    check = run_check(binary, instance, plan, "--json", f"--max-added={max_added}", *flags)
    complaint = " ".join(check.stderr.replace(str(plan), "plan").split())
    if check.returncode:
        raise Fault(f"check exited with {check.returncode}: {complaint}")
    if f"warning: {plan}" in check.stderr:
        raise Fault(complaint)
    verdict = json.loads(check.stdout)
    return Cost(verdict["cost"], verdict["fibers"])
