"""Stone Soup's tracks and motion models in the service's terms."""

import math
from collections.abc import Callable, Iterable, Sequence, Set
from datetime import timedelta
from typing import Any

import numpy as np
from stonesoup.types.state import State, StateMutableSequence

from ..messages import Fields
from .clock import unix_time

Estimates = dict[str, tuple[Any, Fields]]
"""Each target's latest state and its other keys, by id."""


def holding_tracks(initiator: Any) -> set[Any]:
    """The tracks that an initiator has yet to confirm. One that wraps another is looked into."""
    if initiator is None:
        return set()
    return set(getattr(initiator, "holding_tracks", ())) | holding_tracks(getattr(initiator, "initiator", None))


def own_keys(track: Any) -> Fields:
    """What a track's metadata says to the service."""
    metadata = getattr(track, "metadata", {})
    return {key: metadata[key] for key in ("scheduling", "tentative", "existence") if key in metadata}


def estimates_of(tracks: Any, initiator: Any = None) -> Estimates:
    """The tracks, and as tentative ones those that the initiator holds."""
    estimates = _estimates(tracks)
    if initiator is None:
        return estimates
    flagged = ((False, estimates), (True, _estimates(holding_tracks(initiator))))
    return {name: (state, {"tentative": tentative, **keys})
            for tentative, group in flagged for name, (state, keys) in group.items()}


def _estimates(tracks: Any) -> Estimates:
    """Takes tracks, or states in their place. A state has no id, so it goes by its place in the list."""
    if isinstance(tracks, (State, StateMutableSequence)):
        tracks = [tracks]
    estimates: Estimates = {}
    for place, track in enumerate(tracks):
        if isinstance(track, StateMutableSequence):
            name = str(getattr(track, "id", place))
            if not track.states:
                raise ValueError(f"Track {name} has no state yet.")
            estimate = track.state, own_keys(track)
        elif not isinstance(track, State):
            raise TypeError(f"tracks must hold Tracks or States, but holds a {type(track).__name__}.")
        elif isinstance(tracks, Set) and len(tracks) > 1:
            raise ValueError("States in a set cannot be told apart from one step to the next. Pass them in a list "
                             "that keeps its order, or put each in a Track.")
        else:
            name, estimate = str(place), (track, {})
        if name in estimates:
            raise ValueError("Two tracks have the same id.")
        estimates[name] = estimate
    return estimates


def element_order(position: Sequence[int], velocity: Sequence[int] | None, size: int | None) -> list[int]:
    """Where x, vx, y, vy and any z and vz are in a state of `size`. By custom each velocity follows its position."""
    if size is not None and size < 4:
        raise ValueError(f"A state of {size} elements has no room for x, y and their velocities. Track with a model "
                         "that has velocities, such as ConstantVelocity.")
    if size is not None and max(position) >= size:
        raise ValueError(f"The sensors' position_mapping, {tuple(position)}, does not fit a state of {size} elements.")
    rates = [place + 1 for place in position] if velocity is None else velocity[:len(position)]
    order = [place for pair in zip(position, rates) for place in pair]
    if len(set(order)) < 2 * len(position) or (size is not None and max(order) >= size):
        axes, places = "x, y and z" if len(position) > 2 else "x and y", " and ".join(map(str, position))
        raise ValueError(f"With {axes} at {places} in a state, the velocities cannot be at "
                         f"{' and '.join(map(str, rates))}. Pass their places as velocity_mapping.")
    return order


def describe(name: str, state: Any, keys: Fields, order: list[int]) -> Fields:
    if not hasattr(state, "covar"):
        raise ValueError(f"Track {name} has no covariance: its state is a {type(state).__name__}.")
    mean = np.asarray(state.mean, dtype=float).ravel().tolist()
    rows = np.asarray(state.covar, dtype=float).tolist()
    return {
        "id": name,
        **({"time": unix_time(state.timestamp)} if state.timestamp else {}),
        "state": [mean[i] for i in order],
        "covariance": [rows[i][j] for i in order for j in order],
        "scheduling": {},
        **keys,
    }


def model_of(states: Iterable[Any]) -> Any:
    """The transition model that predicted one of the states, if any has been."""
    for state in states:
        prediction = getattr(getattr(state, "hypothesis", None), "prediction", state)
        model = getattr(prediction, "transition_model", None)
        if model is not None:
            return model
    return None


def acceleration_sigma(model: Any, order: list[int], tick_seconds: float) -> float:
    """The σ of an acceleration held for a tick that adds as much velocity variance as the model: (σT)² = Q_vv."""
    noise = np.diag(model.covar(time_interval=timedelta(seconds=tick_seconds)))
    return math.sqrt((noise[order[1]] + noise[order[3]]) / 2) / tick_seconds


def _offset(track: Fields, place: Sequence[float], time: float) -> tuple[float, float]:
    """How far east and north of `place` the track is at `time`."""
    ahead = time - track["time"] if "time" in track else 0
    x, vx, y, vy = track["state"][:4]
    return x + ahead * vx - place[0], y + ahead * vy - place[2]


def drift_deg(tracks: Sequence[Fields], place_at: Callable[[float], Sequence[float]], start: float,
              end: float) -> float:
    """How far the tracks' bearings move clockwise, on average, between two times."""
    def bearing(track: Fields, time: float) -> float:
        return math.degrees(math.atan2(*_offset(track, place_at(time), time)))

    return sum(math.remainder(bearing(track, end) - bearing(track, start), 360) / len(tracks) for track in tracks)


def worth_of_bearing(tracks: Iterable[Fields], place: Sequence[float], beam_width: float, time: float,
                     bearing_deg: float) -> float:
    """The tracks' position variances, each times its chance of being in the beam at `time`."""
    total = 0.0
    for track in tracks:
        east, north = _offset(track, place, time)
        position = np.reshape(track["covariance"], (len(track["state"]), -1))[:4:2, :4:2]
        across = np.array([north, -east]) / max(east**2 + north**2, 1e-12)
        spread = math.sqrt(2 * max(across @ position @ across, 1e-18))
        offset = math.remainder(math.atan2(east, north) - math.radians(bearing_deg), math.tau)
        chance = (math.erf((beam_width / 2 - offset) / spread) + math.erf((beam_width / 2 + offset) / spread)) / 2
        total += chance * position.trace()
    return total
