"""A Stone Soup tracker as the program of `radar-scheduler simulate --tracker`."""

import json
import math
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from datetime import datetime, timedelta
from operator import itemgetter
from typing import Any

import numpy as np
from stonesoup.models.measurement.nonlinear import CartesianToBearingRange
from stonesoup.types.angle import Bearing
from stonesoup.types.array import StateVector
from stonesoup.types.detection import Detection
from stonesoup.types.update import Update

from ..encoding import encode
from ..messages import Fields
from .tracks import describe, element_order, estimates_of, holding_tracks


def _timestamp(seconds: float) -> datetime:
    """The simulator's clock starts at 0."""
    return datetime(1970, 1, 1) + timedelta(seconds=seconds)


def detections_of(look: Fields, ndim_state: int, position_mapping: Sequence[int]) -> set[Any]:
    """A look's detections as bearings and ground ranges, each with its own model, and its x and y as `place`."""
    detections = set()
    for found in look["detections"]:
        ground = math.sqrt(max(found["range"] ** 2 - look["altitude"] ** 2, 1))
        sigmas = [math.radians(found["bearingSigmaDeg"]), found["rangeSigma"] * max(found["range"], 1) / ground]
        model = CartesianToBearingRange(ndim_state=ndim_state, mapping=tuple(position_mapping),
                                        noise_covar=np.diag(sigmas) ** 2,
                                        translation_offset=StateVector(look["state"][::2]))
        # Stone Soup's bearings go counter-clockwise from +x.
        angle = math.radians(90 - found["bearingDeg"])
        place = look["state"][::2] + ground * np.array([math.cos(angle), math.sin(angle)])
        detections.add(Detection(StateVector([Bearing(angle), ground]), timestamp=_timestamp(look["time"]),
                                 measurement_model=model, metadata={"sensor": look["sensor"], "place": place, **found}))
    return detections


def serve_tracker(tracker: Any, *, ndim_state: int = 4, position_mapping: Sequence[int] = (0, 2),
                  velocity_mapping: Sequence[int] | None = None, skip_empty_looks: bool = False) -> None:
    """Gives the tracker each look from standard input, and answers with its tracks, until the input ends.

    The tracker needs `update_tracker`, and no detector. Its initiator's holding tracks are sent as tentative. Whatever
    it prints goes to standard error. `skip_empty_looks` saves time, for a tracker that counts seconds and not steps.
    """
    order = element_order(position_mapping, velocity_mapping, ndim_state)
    initiator = getattr(tracker, "initiator", None)
    replies = sys.stdout
    with redirect_stdout(sys.stderr):
        for line in sys.stdin:
            updated: set[str] = set()
            for look in json.loads(line)["looks"]:
                if skip_empty_looks and not look["detections"]:
                    continue
                time = _timestamp(look["time"])
                tracker.update_tracker(time, detections_of(look, ndim_state, position_mapping))
                updated.update(str(track.id) for track in {*tracker.tracks, *holding_tracks(initiator)}
                               if track.state.timestamp == time and isinstance(track.state, Update))
            tracks = [_report(name, state, keys, order, name in updated)
                      for name, (state, keys) in estimates_of(tracker.tracks, initiator).items()]
            # A set has no order of its own, and the same run should give the same looks.
            tracks.sort(key=itemgetter("state"))
            print(encode({"tracks": tracks}).decode(), file=replies, flush=True)


def _report(name: str, state: Any, keys: Fields, order: list[int], updated: bool) -> Fields:
    track = describe(name, state, keys, order)
    return {**track, "covariance": np.reshape(track["covariance"], (4, 4)), "coasted": not updated}
