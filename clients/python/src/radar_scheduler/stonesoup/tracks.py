"""Stone Soup's tracks and motion models in the service's terms."""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ..messages import Fields


def element_order(position: Sequence[int], velocity: Sequence[int] | None, size: int) -> list[int]:
    """Where x, vx, y and vy are in a state. By Stone Soup's custom each velocity follows its position."""
    x, y = position[:2]
    vx, vy = (x + 1, y + 1) if velocity is None else velocity[:2]
    order = [x, vx, y, vy]
    if len(set(order)) < 4 or max(order) >= size:
        raise ValueError(f"Cannot find the velocities in a state of {size} with x and y at {x} and {y}. "
                         "Pass their places as velocity_mapping.")
    return order


def describe(track: Any, order: list[int]) -> Fields:
    state = track.state
    if not hasattr(state, "covar"):
        raise ValueError(f"Track {track.id} has no covariance: its state is a {type(state).__name__}.")
    return {
        "id": str(track.id),
        **({"time": state.timestamp} if state.timestamp else {}),
        "state": np.asarray(state.mean, dtype=float)[order, 0],
        "covariance": np.asarray(state.covar, dtype=float)[order][:, order],
        "scheduling": track.metadata.get("scheduling", {}),
    }


def model_of(tracks: Iterable[Any]) -> Any:
    """The transition model that last predicted one of the tracks, if any has been."""
    for track in tracks:
        prediction = getattr(getattr(track.state, "hypothesis", None), "prediction", track.state)
        model = getattr(prediction, "transition_model", None)
        if model is not None:
            return model
    return None


def acceleration_sigma(model: Any, order: list[int], tick_seconds: float) -> float:
    """The σ of an acceleration held for a tick that adds as much velocity variance as the model: (σT)² = Q_vv."""
    noise = np.diag(model.covar(time_interval=timedelta(seconds=tick_seconds)))
    return math.sqrt((noise[order[1]] + noise[order[3]]) / 2) / tick_seconds


def worth_of_bearing(tracks: Iterable[Fields], place: Sequence[float], beam_width: float, time: datetime,
                     bearing_deg: float) -> float:
    """The tracks' position variances, each times its chance of being in the beam at `time`."""
    total = 0.0
    for track in tracks:
        ahead = (time - track.get("time", time)).total_seconds()
        east, north = track["state"][::2] + ahead * track["state"][1::2] - place[::2]
        position = track["covariance"][::2, ::2]
        across = np.array([north, -east]) / max(east**2 + north**2, 1e-12)
        spread = math.sqrt(2 * max(across @ position @ across, 1e-18))
        offset = math.remainder(math.atan2(east, north) - math.radians(bearing_deg), math.tau)
        chance = (math.erf((beam_width / 2 - offset) / spread) + math.erf((beam_width / 2 + offset) / spread)) / 2
        total += chance * position.trace()
    return total
