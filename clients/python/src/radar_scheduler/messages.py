"""The shapes of requests and replies. Keys are the API's own, so its documents apply as they stand."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

Id = str | int
Time = float | str | datetime | np.datetime64
Fields = Mapping[str, Any]
"""A mission, track or platform. Its values may be NumPy arrays and datetimes."""


class Track(TypedDict, total=False):
    """The keys of a track that is given as a state. Any mapping with the API's keys will do in its place."""

    id: Id
    time: Time
    state: ArrayLike
    covariance: ArrayLike
    coasted: bool
    tentative: bool
    """The tracker has not confirmed it yet."""
    existence: float
    """The tracker's own probability that it is a real target."""
    scheduling: Fields


Tracks = Iterable[Fields] | Fields
Strategy = Literal["queue", "revisit", "uncertainty", "allocation"]


class Picture(TypedDict, total=False):
    """All of a tracker's tracks and sensors, as they stand."""

    tracks: Tracks
    time: Time
    layout: Sequence[str]
    platform: Fields
    platforms: Mapping[str, Fields]
    passive: bool
    limits: Mapping[str, Fields]
    hold: Fields
    done: Iterable[Id] | Id


class FieldError(TypedDict):
    pointer: str
    detail: str


class _About(TypedDict, total=False):
    id: Id | None


class Note(_About):
    """A warning, or why a track was rejected."""

    code: str
    detail: str


class _Nearest(TypedDict, total=False):
    asset: Id


class QueueEntry(_Nearest):
    id: Id
    threat: float
    threatVariance: float
    rankMean: float
    rankVariance: float
    rankProbability: float
    timeRatio: float
    share: float


class _Unwrapped(TypedDict, total=False):
    unwrappedDeg: float


class Toward(_Unwrapped):
    """Where a look that is on its way will end."""

    bearingDeg: float
    elevationDeg: float | None


class _OnItsWay(_Unwrapped, total=False):
    toward: Toward


class _OfCamera(TypedDict, total=False):
    fieldOfViewDeg: float
    secondsLeft: float
    held: bool


class _Explained(TypedDict, total=False):
    why: str
    """The claim on the beam that won this look."""


class _OfArray(TypedDict, total=False):
    startSeconds: float
    seconds: float
    mode: str


class Look(_OnItsWay, _OfCamera, _OfArray, _Explained):
    sensor: str
    purpose: Literal["track", "search", "reacquire", "slew", "idle", "view"]
    bearingDeg: float | None
    range: float | None
    elevationDeg: float | None
    point: list[float] | None
    targets: list[Id]


class ScheduleReply(TypedDict):
    queue: list[QueueEntry]
    rejected: list[Note]
    warnings: list[Note]


class PlannedTick(TypedDict):
    time: float
    looks: list[Look]


class LooksReply(TypedDict):
    ticks: list[PlannedTick]
    rejected: list[Note]
    warnings: list[Note]


class Comparison(TypedDict):
    """In shadow: one sensor's looks on the tick that has passed, beside the advice."""

    sensor: str
    agreement: float
    adviceWorth: float
    lookWorth: float
    targets: list[Id]


class _StreamExtras(TypedDict, total=False):
    looks: list[Look]
    queue: list[QueueEntry]
    allocation: dict[str, float]
    standingOrders: Fields
    rejected: list[Note]
    warnings: list[Note]
    # The rest come with a decision.
    action: Literal["stop", "continue"]
    reason: str
    target: Id | None
    dwellTicks: int
    score: float
    threshold: float
    policy: Literal["trained", "provisional"]
    outsideGoal: int
    shadow: list[Comparison]


class StreamReply(_StreamExtras):
    type: Literal["plan", "decision"]
    next: Id | None
    segment: int
