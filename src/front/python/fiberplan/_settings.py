"""Keywords on their way to the core, which checks them as it does a file's."""

import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeAlias

from fiberplan._errors import InputError

Path: TypeAlias = str | os.PathLike[str]
Config: TypeAlias = Path | Mapping[str, float] | None


def as_json(settings: Mapping[str, object]) -> str:
    """A setting that is None is left out."""
    return json.dumps(_plain(settings, ""))


def layers(config: Config, keywords: Mapping[str, object]) -> tuple[Path | None, list[str]]:
    """The config file, and the settings that override it in turn."""
    if isinstance(config, Mapping):
        return None, [as_json(config), as_json(keywords)]
    return config, [as_json(keywords)]


def _plain(value: object, key: str) -> object:
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        value = value.item()
    if isinstance(value, (str, bool)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (numbers.Real, Decimal)) and abs(float(value)) < 2**63:
        return math.floor(value) if value == math.floor(value) else float(value)
    if isinstance(value, Mapping):
        given = {str(name): item for name, item in value.items() if item is not None}
        return {name: _plain(item, f"{key}.{name}".lstrip(".")) for name, item in given.items()}
    if isinstance(value, Iterable):
        return [_plain(item, key) for item in value]
    message = f"`{key}` cannot be {value!r:.80}"
    raise InputError(message, [("", None, key, message)])
