import logging
import math
import pickle
import signal
import socket
import threading
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

from radar_scheduler import Client, Problem, SchedulerError, TimedOut, Unreachable

MISSION = {
    "assets": [{"id": "depot", "position": np.array([0, 3000])}],
    "platform": {"path": "fixed", "position": (0, 0), "altitude": 0},
    "radar": {"beamWidthDeg": np.float32(2), "tickSeconds": timedelta(seconds=0.5)},
}
NOON = datetime(2026, 1, 1, 12)


def track(name, x, y, variance=1e4, **more):
    return {"id": name, "state": [x, 0, y, 0], "covariance": [variance, 4, variance, 4], **more}


def picture():
    return {"tracks": [track("east", 20e3, 0)]}


@pytest.fixture
def mission(client):
    client.put_mission("tower", MISSION)
    return "tower"


@contextmanager
def refused(code):
    with pytest.raises(Problem) as caught:
        yield caught
    assert caught.value.code == code


@contextmanager
def frozen(service):
    service.process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        service.process.send_signal(signal.SIGCONT)


def test_a_stream_runs_in_shadow(client, mission):
    with client.stream(mission, picture, shadow=True) as stream:
        stream.plan()
        replies = [stream.tick(looked=[{"bearingDeg": bearing}]) for bearing in (90, 10)]
    assert [reply["shadow"][0]["agreement"] for reply in replies] == [1, 0]


def test_a_mission_is_made_trained_read_and_deleted(client):
    status = client.put_mission("short-lived", {**MISSION, "policy": {"seed": 7}}, wait=True)
    assert status["policy"]["status"] == "ready"
    assert client.get_mission("short-lived")["config"]["radar"]["tickSeconds"] == 0.5
    assert "short-lived" in [entry["id"] for entry in client.list_missions()]
    client.delete_mission("short-lived")
    with refused("mission-not-found"):
        client.get_mission("short-lived")


def test_waiting_ends_when_the_mission_is_deleted(client, monkeypatch):
    monkeypatch.setattr("radar_scheduler.client.sleep", lambda _: client.delete_mission("slow"))
    with refused("mission-changed"):
        client.put_mission("slow", {"platform": {"segments": 720}}, wait=True)


def test_numpy_gives_the_reply_that_lists_do(client, mission):
    plain = [track(1, 100, 2000), track(2, 900, 0)]
    arrays = (
        {"id": np.int64(name), "state": np.array([state], np.float32).T, "covariance": np.diag(variances)}
        for name, state, variances in map(dict.values, plain)
    )
    reply = client.schedule(mission, arrays)
    assert reply == client.schedule(mission, plain)
    assert [entry["id"] for entry in reply["queue"]] == [1, 2]


@pytest.mark.parametrize("noon", [
    NOON,
    datetime(2026, 1, 1, 14, tzinfo=timezone(timedelta(hours=2))),
    np.datetime64("2026-01-01T12:00:00", "ns"),
    np.datetime64("2026-01-01T12", "h"),
])
def test_times_are_read_as_utc(client, mission, noon):
    moving = {**track("a", 0, 5000), "state": [0, 10, 5000, 0], "time": NOON - timedelta(seconds=3)}
    [tick] = client.looks(mission, moving, time=noon)["ticks"]
    assert tick["time"] == NOON.replace(tzinfo=timezone.utc).timestamp() + 0.5
    assert tick["looks"][0]["point"] == pytest.approx([35, 5000])


def test_looks_go_to_each_track_in_turn(client, mission):
    reply = client.looks(mission, [track("east", 20e3, 3000), track("west", -20e3, 3000)], ticks=4)
    bearings = {tick["looks"][0]["targets"][0]: tick["looks"][0]["bearingDeg"] for tick in reply["ticks"]}
    east = math.degrees(math.atan2(20, 3))
    assert bearings == pytest.approx({"east": east, "west": 360 - east}, abs=0.3)


def test_a_nan_rejects_only_its_track(client, mission):
    reply = client.schedule(mission, [track("good", 1, 500), track("bad", np.nan, 500)])
    assert [(note["id"], note["code"]) for note in reply["rejected"]] == [("bad", "not-finite")]
    assert len(reply["queue"]) == 1


def test_a_refusal_has_its_code_and_fields_and_survives_pickling(client):
    with refused("invalid-request") as caught:
        client.put_mission("bad", {"radar": {"beamWidthDeg": -1}})
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.status, copy.errors[0]["pointer"]) == (400, "/radar/beamWidthDeg")
    assert str(copy).startswith("invalid-request: /radar/beamWidthDeg")


def test_mistakes_are_named_before_anything_is_sent(client, mission):
    with pytest.raises(ValueError, match="must start with http"):
        Client("localhost:8080")
    with pytest.raises(ValueError, match="not a mission id"):
        client.delete_mission("..")
    with pytest.raises(TypeError, match="complex"):
        client.schedule(mission, track("a", 1j, 0))


def test_an_id_stays_in_its_place_in_the_path(client, mission):
    with refused("invalid-request"):
        client.get_mission(f"{mission}/policy")


def test_a_wrong_key_and_a_missing_mission_are_refused_on_both_transports(client, mission):
    stranger = Client(key="not-the-key-of-this-service")
    with refused("unauthorized"):
        stranger.get_mission(mission)
    with refused("unauthorized"):
        stranger.stream(mission, picture).plan()
    with refused("mission-not-found"):
        client.stream("absent", picture).plan()


def test_a_port_with_no_service_is_unreachable():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        client = Client(f"http://127.0.0.1:{unheard.getsockname()[1]}")
        with pytest.raises(Unreachable, match="refused"):
            client.list_missions()
        with pytest.raises(Unreachable, match="refused"):
            client.stream("any", picture, retry_seconds=0.1).plan()


def test_a_proxys_error_page_is_not_taken_for_a_refusal():
    class Gateway(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(502)

    with HTTPServer(("127.0.0.1", 0), Gateway) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        client = Client(f"http://127.0.0.1:{server.server_port}")
        with pytest.raises(Unreachable, match="502"):
            client.list_missions()
        with pytest.raises(Unreachable, match="502"):
            client.stream("any", picture, retry_seconds=0).plan()
        server.shutdown()


def test_a_stream_follows_updates_and_outlives_a_bad_message(client, mission):
    with client.stream(mission, picture, strategy="revisit", label="a&b=ü", simulated=True) as stream:
        assert stream.plan()["looks"][0]["bearingDeg"] == pytest.approx(90, abs=0.1)
        with refused("layout-required"):
            stream.tick({"id": 1, "state": np.zeros(6), "covariance": np.eye(6)})
        reply = stream.tick([track("söuth", 0, -20e3)], dropped={"east"})
        assert (reply["type"], reply["next"]) == ("decision", "söuth")
        assert stream.tick([], complete=True)["looks"][0]["purpose"] == "idle"
    with pytest.raises(SchedulerError, match="closed"):
        stream.tick()


def test_a_stream_ends_with_its_mission(client):
    client.put_mission("doomed", MISSION)
    with client.stream("doomed", picture) as stream:
        stream.plan()
        client.delete_mission("doomed")
        with refused("mission-not-found"):
            stream.tick()


def test_silence_times_out_and_a_late_reply_is_not_taken_for_the_next(service, client, mission):
    # A service with no spare threads starts one for its first stream, which may outlast the short timeout.
    with client.stream(mission, picture) as first:
        first.plan()
    with Client(timeout=2) as client, client.stream(mission, picture, retry_seconds=0) as stream:
        stream.plan()
        with frozen(service):
            with pytest.raises(TimedOut):
                client.get_mission(mission)
            with pytest.raises(TimedOut):
                stream.tick()
        assert stream.tick()["type"] == "plan"


def test_a_stream_resumes_from_the_picture_after_the_service_is_killed(service, client, mission, caplog):
    tracks = [track("east", 20e3, 0)]
    with client.stream(mission, lambda: {"tracks": tracks}, retry_seconds=120) as stream:
        stream.plan()
        service.kill()
        restart = threading.Thread(target=service.start)
        restart.start()
        tracks[:] = [track("north", 0, 20e3)]
        with caplog.at_level(logging.WARNING):
            reply = stream.tick()
        restart.join()
        assert (reply["type"], reply["next"]) == ("plan", "north")
        assert stream.tick()["type"] == "decision"
    assert caplog.text.count("The stream is down") == 1
    assert client.get_mission(mission)["id"] == mission


def test_an_operator_holds_a_camera(client):
    client.put_mission("eye", {"platform": MISSION["platform"], "radar": {"view": {"seconds": 3}}})
    boats = [track("east", 20e3, 0), track("north", 0, 20e3)]
    with client.stream("eye", lambda: {"tracks": boats}) as stream:
        [look] = stream.tick(hold={"track": "north"})["looks"]
        assert (look["purpose"], look["targets"], look["held"]) == ("view", ["north"], True)
        [look] = stream.tick(release=True, done={"north"})["looks"]
        assert (look["targets"], look["secondsLeft"]) == (["east"], 2.9)


def test_orders_outlive_the_connection(client):
    client.put_mission("eye", {"platform": MISSION["platform"], "radar": {"view": {"seconds": 3}}})
    boats = [track("east", 20e3, 0), track("north", 0, 20e3)]
    with client.stream("eye", lambda: {"tracks": boats}) as stream:
        before = stream.tick(hold={"track": "north"}, done="east")["standingOrders"]
        stream._disconnect()
        reply = stream.tick()
        assert (reply["type"], reply["looks"][0]["held"], reply["standingOrders"]) == ("plan", True, before)
