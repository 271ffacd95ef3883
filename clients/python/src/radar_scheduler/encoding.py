"""JSON from the values that trackers hold."""

import json
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from numbers import Real
from typing import Any
from uuid import UUID

import numpy as np

from .messages import Fields


def _plain(value: Any) -> object:
    # Before `tolist`, which would give a time in nanoseconds as a bare integer.
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, unit="us"))
    if isinstance(value, np.timedelta64):
        return float(value / np.timedelta64(1, "s"))
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, UUID):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    # Iterating over a table gives its column names.
    if hasattr(value, "columns"):
        raise TypeError('Send a table as a list of rows, such as frame.to_dict("records").')
    if isinstance(value, Iterable) and not isinstance(value, (bytes, bytearray)):
        return list(value)
    raise TypeError(f"A {type(value).__name__} cannot be sent to the service.")


_ENCODER = json.JSONEncoder(default=_plain, separators=(",", ":"))


def encode(fields: Fields) -> bytes:
    """Leaves out the fields that are None. NaN goes as it is, and the service rejects only that track."""
    return _ENCODER.encode({key: value for key, value in fields.items() if value is not None}).encode()
