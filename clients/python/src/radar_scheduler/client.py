"""The service's routes."""

import os
from collections.abc import Callable, Mapping, Sequence
from time import sleep
from typing import Any, cast
from urllib.parse import quote, urlencode

from .encoding import encode
from .errors import Problem
from .messages import Fields, LooksReply, Picture, ScheduleReply, Strategy, Time, Tracks
from .stream import Stream
from .transport import Http, Link

_POLL_SECONDS = 0.25


def _path(mission_id: str, rest: str = "") -> str:
    # A URL cannot hold these as a segment, even escaped.
    if mission_id in ("", ".", ".."):
        raise ValueError(f"{mission_id!r} is not a mission id.")
    return f"/v1/missions/{quote(mission_id, safe='')}{rest}"


class Client:
    """A client for the service. A refusal raises `Problem`, and no answer `Unreachable` or `TimedOut`.

    `url` defaults to RADAR_SCHEDULER_URL, or else http://127.0.0.1:8080, and `key` to RADAR_SCHEDULER_KEY.
    `timeout` is the longest silence to wait through, in seconds.
    `ca_file`, or else RADAR_SCHEDULER_CA_FILE, is a PEM file of the authorities to trust, for requests and streams.
    """

    def __init__(self, url: str | None = None, *, key: str | None = None, timeout: float = 10,
                 ca_file: str | os.PathLike[str] | None = None) -> None:
        url = url or os.environ.get("RADAR_SCHEDULER_URL") or "http://127.0.0.1:8080"
        ca_file = os.fspath(ca_file) if ca_file else os.environ.get("RADAR_SCHEDULER_CA_FILE")
        self._http = Http(url, key or os.environ.get("RADAR_SCHEDULER_KEY"), timeout, ca_file or None)

    def put_mission(self, mission_id: str, config: Fields, *, wait: bool = False) -> dict[str, Any]:
        """Creates or replaces a mission. With `wait`, returns only when the training of its policy has ended."""
        status, etag = self._http.send("PUT", _path(mission_id), encode(config))
        if wait and status["policy"]["status"] == "training":
            return self._until_trained(mission_id, etag)
        return cast(dict[str, Any], status)

    def get_mission(self, mission_id: str) -> dict[str, Any]:
        return cast(dict[str, Any], self._http.send("GET", _path(mission_id))[0])

    def list_missions(self) -> list[dict[str, Any]]:
        return cast(list[dict[str, Any]], self._http.send("GET", "/v1/missions")[0]["missions"])

    def delete_mission(self, mission_id: str) -> None:
        self._http.send("DELETE", _path(mission_id))

    def schedule(self, mission_id: str, tracks: Tracks, *, time: Time | None = None,
                 layout: Sequence[str] | None = None) -> ScheduleReply:
        """The order in which to observe the tracks. Nothing is stored."""
        body = encode({"tracks": tracks, "time": time, "layout": layout})
        return cast(ScheduleReply, self._http.send("POST", _path(mission_id, "/schedule"), body)[0])

    def looks(self, mission_id: str, tracks: Tracks, *, ticks: int = 1, time: Time | None = None,
              layout: Sequence[str] | None = None, platform: Fields | None = None,
              platforms: Mapping[str, Fields] | None = None) -> LooksReply:
        """Each sensor's looks for the coming ticks, if every look brings what it is expected to. Nothing is stored."""
        body = encode({
            "tracks": tracks, "ticks": ticks, "time": time, "layout": layout,
            "platform": platform, "platforms": platforms,
        })
        return cast(LooksReply, self._http.send("POST", _path(mission_id, "/looks"), body)[0])

    def stream(self, mission_id: str, picture: Callable[[], Picture], *, strategy: Strategy | None = None,
               max_revisit_seconds: float | None = None, label: str | None = None, simulated: bool = False,
               retry_seconds: float = 30, shadow: bool = False) -> Stream:
        """Connects at its first `plan` or `tick`. `picture` is called for every plan, and so after a lost connection.

        `label` names the stream in the console, and `simulated` marks it there. With `shadow` the looks are only
        advice, and each tick says where the sensors really looked.
        """
        query = urlencode({**({"label": label} if label else {}), **({"simulated": "true"} if simulated else {})})
        path = _path(mission_id, f"/stream?{query}".rstrip("?"))
        plan = {"type": "plan", "strategy": strategy, "maxRevisitSeconds": max_revisit_seconds,
                "shadow": shadow or None}
        return Stream(lambda: Link(self._http, path), plan, picture, retry_seconds)

    def close(self) -> None:
        """Lets go of kept HTTP connections. Streams are closed on their own."""
        self._http.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _until_trained(self, mission_id: str, etag: str) -> dict[str, Any]:
        """Polls, since a proxy would cut off one long request. It polls the policy: a mission may hold a large map."""
        ours = {"If-Match": etag}
        try:
            while self._http.send("GET", _path(mission_id, "/policy"), headers=ours)[0]["status"] == "training":
                sleep(_POLL_SECONDS)
            return cast(dict[str, Any], self._http.send("GET", _path(mission_id), headers=ours)[0])
        except Problem as problem:
            if problem.code not in ("precondition-failed", "mission-not-found"):
                raise
        raise Problem("mission-changed", "The mission was replaced or deleted before its policy was ready.", status=409)
