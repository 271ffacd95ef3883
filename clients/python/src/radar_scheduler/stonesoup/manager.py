"""The sensor manager."""

import uuid
import warnings
import weakref
from collections.abc import Collection
from contextlib import ExitStack, suppress
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from stonesoup.base import Property
from stonesoup.sensormanager import SensorManager

from ..client import Client
from ..encoding import encode
from ..errors import SchedulerError, SchedulerWarning
from ..messages import Fields, Picture, StreamReply
from ..stream import Stream
from .radars import Radar, UnsupportedSensor
from .tracks import acceleration_sigma, describe, element_order, model_of, worth_of_bearing

# A step within this fraction of the mission's tick does not call for a new mission.
_TICK_TOLERANCE = 0.1
# The path matters only to a trained policy, which `revisit` does not use, and a beam may be off by its resolution.
_EXPECTED_WARNINGS = ("platform-off-path", "beam-off-bearing")


def _merged(base: Fields, over: Fields) -> dict[str, Any]:
    both = {key: _merged(base[key], over[key]) for key in over if isinstance(base.get(key), dict)}
    return {**base, **over, **both}


def _delete(client: Client, mission_id: str) -> None:
    with suppress(SchedulerError):
        client.delete_mission(mission_id)


class RadarSchedulerManager(SensorManager):
    """Points rotating radars where the service says. It takes the place of `BruteForceSensorManager`.

    The mission is made from the sensors at the first `choose_actions`, and again whenever they or the time step change.
    A `reward_function` is never called: only its predictor's transition model is read.
    """

    client: Client = Property(default=None, doc="The service. By default, `Client()`.")
    mission_id: str = Property(default=None, doc="The mission to create or replace, and keep. By default one with a "
                                                 "name of its own is made, and deleted at `close` or on exit.")
    settings: dict[str, Any] = Property(default=None, doc="Mission settings to add, such as `assets`.")
    transition_model: Any = Property(default=None, doc="Gives the process noise. By default the reward function's, or "
                                                       "else the one that predicted the tracks.")
    velocity_mapping: tuple[int, int] = Property(default=None, doc="By default each velocity follows its position.")
    use_resolution: bool = Property(default=False, doc="Turn each sensor only by multiples of its `resolution`, the "
                                                       "step at which Stone Soup's managers search.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.client = self.client or Client()
        self.reply: StreamReply | None = None
        """The service's last reply, whose `looks` say what each action is for."""
        self.stream: Stream | None = None
        self._temporary = self.mission_id is None
        self.mission_id = self.mission_id or f"stone-soup-{uuid.uuid4().hex[:12]}"
        self._names: dict[Any, str] = {}
        self._places: dict[str, list[float]] = {}
        self._mission = b""
        self._tick_seconds = 0.0
        self._tracks_model: Any = None
        self._picture: Picture = {}
        self._last_time: datetime | None = None
        self._opened = ExitStack()
        weakref.finalize(self, self._opened.close)

    def choose_actions(self, tracks: Collection[Any], timestamp: datetime, nchoose: int = 1,
                       return_reward: bool = False, **_: Any) -> list[dict[Any, list[Any]]]:
        """One mapping from each sensor to its actions, which end at `timestamp`, the time of the look."""
        if nchoose != 1 or return_reward:
            raise ValueError("The service gives one choice and no reward: leave nchoose and return_reward out.")
        radars = self._radars(timestamp)
        step = min((radar.seconds for radar in radars.values() if radar.seconds > 0), default=0)
        if step == 0:
            return [{radar.sensor: [radar.hold()] for radar in radars.values()}]
        if abs(step - self._tick_seconds) > _TICK_TOLERANCE * step:
            self._tick_seconds = step

        order = self._element_order(radars)
        described = {track["id"]: track for track in (describe(track, order) for track in tracks)}
        if len(described) < len(tracks):
            raise ValueError("Two tracks have the same id.")
        self._put(self._mission_for(radars, tracks, order))
        self.reply = self._ask(radars, described, timestamp - timedelta(seconds=step))

        actions = {}
        for look in self.reply["looks"]:
            radar = radars[look["sensor"]]
            targets = [described[str(name)] for name in look["targets"]]
            width = float(radar.sensor.fov_angle)
            worth = partial(worth_of_bearing, targets, radar.state_at(timestamp), width, timestamp)
            bearing = look["bearingDeg"]
            actions[radar.sensor] = [radar.hold() if bearing is None else radar.turn_toward(bearing, worth)]
        return [actions]

    def close(self) -> None:
        """Closes the stream, and deletes the mission unless `mission_id` was given."""
        self._opened.close()
        self._mission = b""

    def __enter__(self) -> "RadarSchedulerManager":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _radars(self, timestamp: datetime) -> dict[str, Radar]:
        for platform in self.platforms:
            if platform.actions(timestamp):
                name = type(platform.movement_controller).__name__
                raise UnsupportedSensor(f"A platform with a {name} cannot be scheduled: the service points beams, and "
                                        "moves nothing. Pass its sensors alone.")
        radars = [Radar(sensor, timestamp, self.use_resolution) for sensor in self.sensors]
        # A set has no order of its own, and the same run should give the same looks.
        for radar in sorted(radars, key=lambda radar: radar.state_at(timestamp)):
            name = self._names.setdefault(radar.sensor, f"radar-{len(self._names) + 1}")
            self._places.setdefault(name, radar.state_at(timestamp)[::2])
        return dict(sorted((self._names[radar.sensor], radar) for radar in radars))

    def _element_order(self, radars: dict[str, Radar]) -> list[int]:
        first, *others = radars.values()
        for radar in others:
            if tuple(radar.sensor.position_mapping) != tuple(first.sensor.position_mapping):
                raise radar.refusal("its position_mapping differs from another sensor's")
        return element_order(first.sensor.position_mapping, self.velocity_mapping, first.sensor.ndim_state)

    def _mission_for(self, radars: dict[str, Radar], tracks: Collection[Any], order: list[int]) -> Fields:
        tick = self._tick_seconds
        self._tracks_model = self._tracks_model or model_of(tracks)
        predictor = getattr(self.reward_function, "predictor", None)
        model = self.transition_model or getattr(predictor, "transition_model", None) or self._tracks_model
        settings = self.settings or {}
        for key in {"layout", "platform", "sensors", "tickSeconds"} & {*settings, *settings.get("radar", ())}:
            raise ValueError(f"settings cannot give {key}, which is read from the sensors.")
        sensors: list[dict[str, Any]] = [
            {
                "id": name,
                "radar": {**radar.settings(tick), **settings.get("radar", {})},
                # Every message says where it is now.
                "platform": {"path": "fixed", "position": self._places[name], "altitude": 0},
            }
            for name, radar in radars.items()
        ]
        return _merged({
            "radar": {"tickSeconds": tick, "detectionProbability": 1},
            "targets": {"accelerationSigma": acceleration_sigma(model, order, tick)} if model else {},
            "platform": sensors[0]["platform"],
            "sensors": sensors,
        }, settings)

    def _put(self, mission: Fields) -> None:
        encoded = encode(mission)
        if encoded == self._mission:
            return
        self.client.put_mission(self.mission_id, mission)
        if not self._mission:
            if self._temporary:
                self._opened.callback(_delete, self.client, self.mission_id)
            # The stream must not refer to the manager, or that would never be collected.
            picture = self._picture
            stream = self.client.stream(self.mission_id, lambda: picture, strategy="revisit", label="Stone Soup")
            self.stream = self._opened.enter_context(stream)
        self._mission = encoded
        self._last_time = None

    def _ask(self, radars: dict[str, Radar], tracks: dict[str, Fields], now: datetime) -> StreamReply:
        assert self.stream
        self._picture.update({
            "time": now,
            "tracks": [tracks[name] for name in sorted(tracks)],
            "platforms": {
                name: {"state": radar.state_at(now), "bearingDeg": radar.bearing_deg} for name, radar in radars.items()
            },
        })
        if self._last_time is not None and now > self._last_time:
            reply = self.stream.tick(**self._picture, complete=True)
        else:
            reply = self.stream.plan()
        self._last_time = now
        for note in reply.get("rejected", []) + reply.get("warnings", []):
            if note["code"] not in _EXPECTED_WARNINGS:
                about = f" (track {note['id']})" if note.get("id") else ""
                warnings.warn(f"{note['code']}{about}: {note['detail']}", SchedulerWarning, stacklevel=3)
        return reply
