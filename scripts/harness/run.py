"""One run of the solver as a judge makes it, with its time and memory measured from outside."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

JUDGE_SECONDS = 120
JUDGE_MEGABYTES = 512
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
POLL_SECONDS = 0.005


@dataclass(frozen=True)
class Interrupt:
    signal: signal.Signals
    after_seconds: float


@dataclass(frozen=True)
class Run:
    exit_code: int  # Minus the signal's number, if one ended the process.
    stderr: str
    seconds: float
    megabytes: float  # Never below this script's own, which the child inherits.

    def last_words(self) -> str:
        lines = self.stderr.strip().splitlines() or ["nothing on stderr"]
        return next((line for line in lines if line.startswith("error:")), lines[-1])


def run_measured(
    command: list[str], stdin: Path, stdout: Path, interrupts: list[Interrupt] | None = None
) -> Run:
    """Run `command < stdin > stdout`, and send each of `interrupts` when its time comes."""
    pending = sorted(interrupts or [], key=lambda interrupt: interrupt.after_seconds)
    with stdin.open("rb") as source, stdout.open("wb") as sink, tempfile.TemporaryFile() as log:
        started = time.monotonic()
        child = subprocess.Popen(command, stdin=source, stdout=sink, stderr=log)
        try:
            # Only wait4 tells the peak memory of one child among several.
            while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
                if pending and time.monotonic() - started >= pending[0].after_seconds:
                    os.kill(child.pid, pending.pop(0).signal)
                time.sleep(POLL_SECONDS)
            seconds = time.monotonic() - started
            _, status, usage = ended
            child.returncode = os.waitstatus_to_exitcode(status)
        finally:
            child.kill()
        log.seek(0)
        stderr = log.read().decode(errors="replace")
    return Run(child.returncode, stderr, seconds, usage.ru_maxrss * BYTES_PER_RSS_UNIT / 2**20)
