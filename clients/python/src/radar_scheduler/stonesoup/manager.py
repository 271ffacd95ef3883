"""The sensor manager."""

import uuid
import warnings
import weakref
from contextlib import ExitStack
from datetime import datetime
from functools import partial
from typing import Any

from stonesoup.base import Property
from stonesoup.sensormanager import SensorManager

from ..client import Client
from ..encoding import encode
from ..errors import SchedulerWarning
from ..messages import Fields, Look, Picture, StreamReply
from ..stream import Stream
from .clock import Tick, unix_time
from .radars import Radar, UnsupportedSensor
from .tracks import (Estimates, acceleration_sigma, describe, drift_deg, element_order, estimates_of, model_of,
                     worth_of_bearing)
from .writes import delete_mission, put_mission

# The path matters only to a trained policy, which `revisit` does not use. A beam may be off by its resolution. Stone
# Soup's world is flat.
_EXPECTED_WARNINGS = ("platform-off-path", "beam-off-bearing", "beam-off-elevation", "beyond-horizon")
_LAYOUT = ["x", "vx", "y", "vy", "z", "vz"]
_READ_FROM_SENSORS = {"layout", "platform", "sensors", "tickSeconds", "north", "northOffsetDeg", "pitchDeg", "rollDeg"}


def _merged(base: Fields, over: Fields) -> dict[str, Any]:
    both = {key: _merged(base[key], over[key]) for key in over if isinstance(base.get(key), dict)}
    return {**base, **over, **both}


class RadarSchedulerManager(SensorManager):
    """Points rotating radars where the service says. It takes the place of `BruteForceSensorManager`.

    The mission is made from the sensors at the first `choose_actions`, and again when they or the usual step change.
    A `reward_function` is never called: only its predictor's transition model is read.
    """

    client: Client = Property(default=None, doc="The service. By default, `Client()`.")
    mission_id: str = Property(default=None, doc="The mission to create or replace, and keep. By default one with a "
                                                 "name of its own is made, and deleted at `close` or on exit.")
    settings: dict[str, Any] = Property(default=None, doc="Mission settings to add, such as `assets`.")
    transition_model: Any = Property(default=None, doc="Gives the process noise. By default the reward function's, or "
                                                       "else the one that predicted the tracks.")
    velocity_mapping: tuple[int, ...] = Property(default=None, doc="By default each velocity follows its position.")
    use_resolution: bool = Property(default=False, doc="Turn each sensor only by multiples of its `resolution`, the "
                                                       "step at which Stone Soup's managers search.")
    initiator: Any = Property(default=None, doc="The tracker's initiator. Its `holding_tracks` are sent as tentative, "
                                                "so that they get the looks that confirm them.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.client = self.client or Client()
        self.reply: StreamReply | None = None
        """The service's last reply, whose `looks` say what each action is for."""
        self.stream: Stream | None = None
        self._temporary = self.mission_id is None
        self.mission_id = self.mission_id or f"stone-soup-{uuid.uuid4().hex[:12]}"
        self._names: dict[Any, str] = {}
        self._read: dict[Any, Radar] = {}
        self._places: dict[str, list[float]] = {}
        self._mission = b""
        self._made_from: object = None
        self._tick = Tick()
        self._tracks_model: Any = None
        self._picture: Picture = {}
        self._last_time: float | None = None
        self._opened = ExitStack()
        weakref.finalize(self, self._opened.close)

    def choose_actions(self, tracks: Any, timestamp: datetime, nchoose: int = 1,
                       return_reward: bool = False, **_: Any) -> list[dict[Any, list[Any]]]:
        """One mapping from each sensor to its actions, which end at `timestamp`, the time of the look."""
        if nchoose != 1 or return_reward:
            raise ValueError("The service gives one choice and no reward: leave nchoose and return_reward out.")
        radars = self._radars(timestamp)
        step = min((radar.seconds for radar in radars.values() if radar.seconds > 0), default=0)
        if step == 0:
            return [{radar.sensor: radar.hold() for radar in radars.values()}]
        self._tick.follow(step)
        look_time = unix_time(timestamp)

        estimates = estimates_of(tracks, self.initiator)
        order = self._element_order(radars, estimates)
        described = {name: describe(name, *estimates[name], order) for name in sorted(estimates)}
        for name, radar in radars.items():
            if count := radar.drop_unfit_obstacles(state for state, _ in estimates.values()):
                warnings.warn(f"{count} of the obstacles of {name} have a track in front, so they do not fit a "
                              "horizon. The service will learn of them from its misses.", SchedulerWarning, 2)
        self._keep_mission(radars, self._motion_model(estimates), order)
        self.reply = self._ask(radars, described, look_time - step)

        actions = {}
        for look in self.reply["looks"]:
            radar = radars[look["sensor"]]
            targets = [described[str(name)] for name in look["targets"]]
            actions[radar.sensor] = self._actions(radar, look, targets, look_time, step)
        return [actions]

    def close(self) -> None:
        """Closes the stream, and deletes the mission unless `mission_id` was given."""
        self._opened.close()
        self._mission = b""
        self._made_from = None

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
        kept = {sensor: radar for sensor, radar in self._read.items() if radar.is_current(self.use_resolution)}
        self._read = {sensor: kept.get(sensor) or Radar(sensor, self.use_resolution) for sensor in self.sensors}
        for radar in self._read.values():
            radar.prepare(timestamp)
        time = unix_time(timestamp)
        newcomers = [radar for sensor, radar in self._read.items() if sensor not in self._names]
        # A set has no order of its own, and the same run should give the same looks.
        for radar in sorted(newcomers, key=lambda radar: radar.state_at(time)):
            name = self._names[radar.sensor] = f"radar-{len(self._names) + 1}"
            self._places[name] = radar.state_at(time)[::2]
        return dict(sorted((self._names[sensor], radar) for sensor, radar in self._read.items()))

    def _element_order(self, radars: dict[str, Radar], estimates: Estimates) -> list[int]:
        first, *others = radars.values()
        for radar in others:
            if tuple(radar.sensor.position_mapping) != tuple(first.sensor.position_mapping):
                raise radar.refusal("its position_mapping differs from another sensor's")
            if radar.tilts != first.tilts:
                raise radar.refusal("radars that tilt and radars that do not cannot share a mission")
        # Not the sensor's ndim_state: Stone Soup works with that left at its default of 2.
        sizes = [state.ndim for state, _ in estimates.values()]
        if not sizes and (model := self._motion_model(estimates)):
            sizes = [model.ndim_state]
        position = first.sensor.position_mapping[:3 if first.tilts else 2]
        return element_order(position, self.velocity_mapping, min(sizes, default=None))

    def _motion_model(self, estimates: Estimates) -> Any:
        self._tracks_model = self._tracks_model or model_of(state for state, _ in estimates.values())
        predictor = getattr(self.reward_function, "predictor", None)
        return self.transition_model or getattr(predictor, "transition_model", None) or self._tracks_model

    def _keep_mission(self, radars: dict[str, Radar], model: Any, order: list[int]) -> None:
        tick = self._tick.seconds
        targets = {"accelerationSigma": acceleration_sigma(model, order, tick)} if model else {}
        changing = [(radar.zero_deg, radar.wedges) for radar in radars.values()]
        made_from = (radars, changing, tick, targets, self.settings and encode(self.settings))
        if made_from != self._made_from:
            self._put(self._mission_for(radars, tick, targets))
            self._made_from = made_from

    def _mission_for(self, radars: dict[str, Radar], tick: float, targets: Fields) -> Fields:
        settings = self.settings or {}
        for key in _READ_FROM_SENSORS & {*settings, *settings.get("radar", ())}:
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
            "targets": targets,
            "platform": sensors[0]["platform"],
            "sensors": sensors,
            **({"layout": _LAYOUT} if any(radar.tilts for radar in radars.values()) else {}),
        }, settings)

    def _put(self, mission: Fields) -> None:
        encoded = encode(mission)
        if encoded == self._mission:
            return
        put_mission(self.client, self.mission_id, mission)
        if not self._mission:
            if self._temporary:
                self._opened.callback(delete_mission, self.client, self.mission_id)
            # The stream must not refer to the manager, or that would never be collected.
            picture = self._picture
            stream = self.client.stream(self.mission_id, lambda: picture, strategy="revisit", label="Stone Soup")
            self.stream = self._opened.enter_context(stream)
        self._mission = encoded
        self._last_time = None

    def _ask(self, radars: dict[str, Radar], tracks: dict[str, Fields], now: float) -> StreamReply:
        assert self.stream
        picture = self._picture
        picture.update({
            "time": now,
            "tracks": list(tracks.values()),
            "platforms": {name: radar.report(now) for name, radar in radars.items()},
        })
        if self._last_time is not None and now > self._last_time:
            reply = self.stream.tick(picture["tracks"], time=now, platforms=picture["platforms"], complete=True)
        else:
            reply = self.stream.plan()
        self._last_time = now
        for note in reply.get("rejected", []) + reply.get("warnings", []):
            if note["code"] not in _EXPECTED_WARNINGS:
                about = f" (track {note['id']})" if note.get("id") in tracks else ""
                warnings.warn(f"{note['code']}{about}: {note['detail']}", SchedulerWarning, stacklevel=3)
        return reply

    def _actions(self, radar: Radar, look: Look, targets: list[Fields], look_time: float, step: float) -> list[Any]:
        bearing = look["bearingDeg"]
        if bearing is None:
            return radar.hold()
        bearing += radar.zero_deg
        if step != self._tick.seconds:
            # The service aims for one tick ahead, and this look comes sooner or later than that.
            bearing += drift_deg(targets, radar.state_at, look_time - step + self._tick.seconds, look_time)
        worth = partial(worth_of_bearing, targets, radar.state_at(look_time), float(radar.sensor.fov_angle), look_time)
        return [radar.turn_toward(bearing, worth), *radar.tilt_toward(look["elevationDeg"])]
