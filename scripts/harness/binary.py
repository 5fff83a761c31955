"""Finding the fiberplan to measure."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY_HELP = "default: $FIBERPLAN, or else a release build of this checkout"


def find_binary(given: str | None) -> str:
    """Unless a binary is named, build one, so that no figure comes from stale code."""
    named = given or os.environ.get("FIBERPLAN")
    if not named and shutil.which("cargo"):
        return build_release()
    candidates = [named] if named else [str(ROOT / "target/release/fiberplan"), "fiberplan"]
    for candidate in candidates:
        if shutil.which(candidate):
            return candidate
    raise FileNotFoundError(f"cannot run {candidates[-1]}: install Rust, or give --binary")


def build_release() -> str:
    command = ["cargo", "build", "--release", "--locked", "--bin", "fiberplan"]
    command.append("--message-format=json-render-diagnostics")
    build = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if build.returncode:
        sys.exit("the release build failed")
    messages = map(json.loads, build.stdout.splitlines())
    return str(next(message["executable"] for message in messages if message.get("executable")))
