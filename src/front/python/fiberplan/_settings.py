"""Keywords on their way to the core, which checks them as it does a file's."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeAlias

from fiberplan._errors import InputError

Path: TypeAlias = str | os.PathLike[str]
Config: TypeAlias = Path | Mapping[str, float] | None


def plain(settings: Mapping[str, object], within: str = "") -> dict[str, object]:
    """The settings in Python's own types. One that is None is left out."""
    given = {str(key): value for key, value in settings.items() if value is not None}
    return {key: _plain(value, f"{within}.{key}".lstrip(".")) for key, value in given.items()}


def layers(
    config: Config, keywords: Mapping[str, object]
) -> tuple[Path | None, list[dict[str, object]]]:
    """The config file, and the settings that override it in turn."""
    if isinstance(config, Mapping):
        return None, [plain(config), plain(keywords)]
    return config, [plain(keywords)]


def _plain(value: object, key: str) -> object:
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        value = value.item()
    if isinstance(value, (str, bool)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (numbers.Real, Decimal)):
        if abs(float(value)) < 2**63:
            return math.floor(value) if value == math.floor(value) else float(value)
        if not math.isnan(value):
            return float(value)
    if isinstance(value, Mapping):
        return plain(value, key)
    if hasattr(value, "iterrows"):
        return [plain(row.dropna().to_dict(), key) for _, row in value.iterrows()]
    if isinstance(value, Iterable):
        return [_plain(item, key) for item in value]
    message = f"`{key}` cannot be {value!r:.80}"
    raise InputError(message, [("", None, key, message)])
