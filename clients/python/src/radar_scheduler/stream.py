"""A stream on which the service chooses."""

import json
import logging
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from time import monotonic, perf_counter, sleep
from typing import cast

from .encoding import encode
from .errors import BadCertificate, Problem, SchedulerError, Unreachable
from .messages import Fields, Id, Picture, StreamReply, Time, Tracks
from .transport import Link

_FIRST_PAUSE = 0.025
_LONGEST_PAUSE = 1.0
_ORDERS = ("hold", "release", "done")

_log = logging.getLogger("radar_scheduler")
# A generator of our own, so that reconnecting does not disturb a seeded simulation.
_jitter = random.Random()


def _is_lasting(error: SchedulerError) -> bool:
    """Trying again cannot mend a bad message, a wrong key, a deleted mission or a bad certificate."""
    return (error.status or 0) < 500 if isinstance(error, Problem) else isinstance(error, BadCertificate)


class Stream:
    """Made by `Client.stream`, for one thread. When its connection is lost it makes another and plans again."""

    def __init__(self, connect: Callable[[], Link], plan: Fields, picture: Callable[[], Picture],
                 retry_seconds: float) -> None:
        self.round_trip_seconds = 0.0
        """From sending the last message to receiving its reply."""
        self._connect = connect
        self._plan = plan
        self._picture = picture
        self._retry_seconds = retry_seconds
        self._link: Link | None = None
        self._planned = False
        self._closed = False
        self._standing_orders: Fields | None = None

    def plan(self) -> StreamReply:
        """Starts, or starts over, from the picture."""
        return self._deliver(None)

    def tick(self, tracks: Tracks | None = None, *, time: Time | None = None, layout: Sequence[str] | None = None,
             platform: Fields | None = None, platforms: Mapping[str, Fields] | None = None,
             dropped: Iterable[Id] | Id | None = None, complete: bool | None = None,
             hold: Fields | None = None, release: bool | str | None = None,
             done: Iterable[Id] | Id | None = None, looked: Iterable[Fields] | None = None) -> StreamReply:
        """Reports that a tick has passed. On a new connection the picture goes instead, and the reply is a plan.

        `hold`, `release` and `done` are an operator's orders to the cameras. They go with that plan too.
        """
        return self._deliver({
            "type": "tick", "tracks": tracks, "time": time, "layout": layout,
            "platform": platform, "platforms": platforms, "dropped": dropped, "complete": complete,
            "hold": hold, "release": release, "done": done, "looked": looked,
        })

    def close(self) -> None:
        self._closed = True
        self._disconnect()

    def __enter__(self) -> "Stream":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _deliver(self, tick: Fields | None) -> StreamReply:
        if self._closed:
            raise SchedulerError("The stream has been closed.")
        give_up_at = None
        pause = _FIRST_PAUSE
        while True:
            try:
                return self._exchange(tick)
            except (Problem, Unreachable) as error:
                if self._link or _is_lasting(error):
                    raise
                if give_up_at is None:
                    give_up_at = monotonic() + self._retry_seconds
                    _log.warning("The stream is down: %s", error)
                if monotonic() >= give_up_at:
                    raise
            # Jitter keeps the trackers of a failed replica from all returning at once.
            sleep(pause * _jitter.uniform(0.5, 1))
            pause = min(2 * pause, _LONGEST_PAUSE)

    def _exchange(self, tick: Fields | None) -> StreamReply:
        self._link = self._link or self._connect()
        orders = {key: tick[key] for key in _ORDERS if tick and tick[key] is not None}
        if self._standing_orders and not self._planned:
            orders["standingOrders"] = self._standing_orders
        message = encode(tick if tick and self._planned else {**self._picture(), **self._plan, **orders})
        started = perf_counter()
        try:
            answer = self._link.ask(message)
        except BaseException:
            # Also on Ctrl-C: the reply still to come would be taken for the next message's.
            self._disconnect()
            raise
        self.round_trip_seconds = perf_counter() - started
        reply = json.loads(answer)
        if reply["type"] == "error":
            raise Problem(reply["code"], reply["detail"], reply.get("errors", ()))
        if "standingOrders" in reply or not self._planned:
            self._standing_orders = reply.get("standingOrders")
        self._planned = True
        return cast(StreamReply, reply)

    def _disconnect(self) -> None:
        if self._link:
            self._link.close()
        self._link = None
        self._planned = False
