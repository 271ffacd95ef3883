import gc
import json
import warnings
from datetime import datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from service import Service

from radar_scheduler import Client, SchedulerWarning

stonesoup = pytest.importorskip("stonesoup", reason="Stone Soup cannot be imported. Install it, or set PYTHONPATH.")
pytestmark = pytest.mark.filterwarnings("error::radar_scheduler.SchedulerWarning")

from stonesoup.initiator.simple import SimpleMeasurementInitiator  # noqa: E402
from stonesoup.models.transition.linear import CombinedLinearGaussianTransitionModel, ConstantVelocity  # noqa: E402
from stonesoup.movable.grid import NStepDirectionalGridMovable  # noqa: E402
from stonesoup.platform import FixedPlatform, MovingPlatform, Obstacle  # noqa: E402
from stonesoup.platform.shape import Shape  # noqa: E402
from stonesoup.predictor.kalman import KalmanPredictor  # noqa: E402
from stonesoup.sensor.radar import radar as radars  # noqa: E402
from stonesoup.sensormanager.reward import UncertaintyRewardFunction  # noqa: E402
from stonesoup.types.angle import Angle  # noqa: E402
from stonesoup.types.array import StateVector, StateVectors  # noqa: E402
from stonesoup.types.groundtruth import GroundTruthState  # noqa: E402
from stonesoup.types.state import GaussianState, ParticleState, State  # noqa: E402
from stonesoup.types.track import Track  # noqa: E402

from radar_scheduler.stonesoup import RadarSchedulerManager, UnsupportedSensor, serve_tracker  # noqa: E402

START = datetime(2026, 1, 1)
MOTION = CombinedLinearGaussianTransitionModel([ConstantVelocity(0.02)] * 2)


def at(seconds):
    return START + timedelta(seconds=seconds)


def make_radar(kind=radars.RadarRotatingBearingRange, **changes):
    radar = kind(**{
        "position_mapping": (0, 2), "ndim_state": 4, "noise_covar": np.diag([np.radians(0.5), 3]) ** 2, "rpm": 60,
        "position": StateVector([10, 20]), "fov_angle": np.radians(6), "dwell_centre": StateVector([0.0]), **changes,
    })
    radar.timestamp = START
    return radar


def make_track(*state, seconds=0, **more):
    return Track([GaussianState(state, np.eye(len(state)), timestamp=at(seconds))], **more)


def toward(degrees, **more):
    """A track 1 km from the radar, counter-clockwise from +x."""
    return make_track(10 + 1000 * np.cos(np.radians(degrees)), 0, 20 + 1000 * np.sin(np.radians(degrees)), 0, **more)


def step(manager, tracks, seconds):
    [chosen] = manager.choose_actions(tracks, at(seconds))
    assert set(chosen) == manager.sensors
    for sensor, actions in chosen.items():
        sensor.add_actions(actions)
        sensor.act(at(seconds))


def sees(radar, track):
    return bool(radar.is_detectable(GroundTruthState(track.mean)))


def dwell_deg(radar):
    return np.degrees(float(radar.dwell_centre[0, 0]))


@pytest.mark.parametrize("yaw", [0, 2, -3])
def test_the_beam_lands_on_the_track_whichever_way_the_sensor_faces(yaw):
    radar = make_radar(orientation=StateVector([0, 0, yaw]), rpm=30)
    with RadarSchedulerManager({radar}) as manager:
        for second, degrees in enumerate([90, -90, 179.6, -179.6, 0, 33.3, 213.3], 1):
            track = toward(degrees, seconds=second - 1)
            step(manager, {track}, second)
            assert sees(radar, track)


def test_the_mission_is_read_from_the_sensors_and_the_reward_function(client):
    near = make_radar(max_range=5000, rpm=10)
    far = make_radar(radars.RadarRotatingBearing, position=StateVector([500, 0]), noise_covar=np.diag([1e-4]))
    reward = UncertaintyRewardFunction(KalmanPredictor(MOTION), None)
    settings = {"assets": [{"id": "depot", "position": np.zeros(2)}], "radar": {"detectionProbability": 0.8}}
    with RadarSchedulerManager({near, far}, reward_function=reward, settings=settings) as manager:
        step(manager, {toward(20)}, 2)
        mission = client.get_mission(manager.mission_id)
    first, second = mission["sensors"]
    assert first["radar"] == pytest.approx({
        "beamWidthDeg": 6, "slewRateDeg": 60, "azimuthSigmaDeg": 0.5, "rangeSigma": 3, "rangeRateSigma": 1e6,
        "maxRange": 5000, "tickSeconds": 2, "detectionProbability": 0.8, "looksPerTick": 1,
    })
    assert (second["platform"]["position"], second["radar"]["rangeSigma"]) == ([500, 0], 1e6)
    assert (mission["config"]["targets"]["accelerationSigma"] * 2) ** 2 == pytest.approx(0.02 * 2)
    assert [asset["id"] for asset in mission["assets"]] == ["depot"]


def test_without_a_model_the_process_noise_comes_from_predicted_tracks(client):
    track = toward(20)
    with RadarSchedulerManager({make_radar()}) as manager:
        step(manager, {track}, 1)
        track.append(KalmanPredictor(MOTION).predict(track.state, timestamp=at(1)))
        step(manager, {track}, 2)
        sigma = client.get_mission(manager.mission_id)["config"]["targets"]["accelerationSigma"]
    assert sigma == pytest.approx(np.sqrt(0.02))


def test_a_slow_drive_goes_the_short_way_at_full_speed():
    radar = make_radar(rpm=5, dwell_centre=StateVector([np.radians(150)]))
    track = toward(-120)
    with RadarSchedulerManager({radar}) as manager:
        path = []
        for second in (1, 2, 3):
            step(manager, {track}, second)
            path.append(dwell_deg(radar) % 360)
    assert path[:2] == pytest.approx([180, 210], abs=0.01)
    assert sees(radar, track)


@pytest.mark.parametrize("use_resolution, expected", [(True, 30), (False, 41.5)])
def test_the_resolution_is_kept_on_request(use_resolution, expected):
    radar = make_radar(fov_angle=np.radians(30), resolution=Angle(np.radians(30)))
    with RadarSchedulerManager({radar}, use_resolution=use_resolution) as manager:
        step(manager, {toward(41.5)}, 1)
    assert dwell_deg(radar) == pytest.approx(expected, abs=0.3)


@pytest.mark.parametrize("start_deg", [0, 7])
def test_the_service_chooses_among_the_steps_from_where_the_beam_starts(start_deg):
    radar = make_radar(fov_angle=np.radians(30), resolution=Angle(np.radians(30)),
                       dwell_centre=StateVector([np.radians(start_deg)]))
    # A free beam would hold the pair, but a step parts them.
    lone = toward(start_deg + 120, init_metadata={"scheduling": {"priority": 1.5}})
    with RadarSchedulerManager({radar}, use_resolution=True) as manager:
        step(manager, {toward(start_deg + 8), toward(start_deg + 22), lone}, 1)
    assert dwell_deg(radar) == pytest.approx(start_deg + 120, abs=0.01)


def make_tilting(**changes):
    return make_radar(radars.RadarRotatingElevationBearingRange, **{
        "position_mapping": (0, 2, 4), "ndim_state": 6, "position": StateVector([10, 20, 30]),
        "noise_covar": np.diag([np.radians(0.25), np.radians(0.5), 3]) ** 2, "vertical_extent": np.radians(4),
        "tilt_centre": StateVector([0.0]), **changes,
    })


@pytest.mark.parametrize("use_resolution", [False, True])
def test_a_tilting_radar_takes_tracks_on_one_bearing_in_turn(client, use_resolution):
    radar = make_tilting(orientation=StateVector([0, 0, 2]))
    tracks = [make_track(610, 0, -780, 0, z, 0) for z in (-150, 40, 900)]
    with RadarSchedulerManager({radar}, use_resolution=use_resolution) as manager:
        for second, track in enumerate(tracks, 1):
            step(manager, {track}, second)
            assert [sees(radar, other) for other in tracks] == [other is track for other in tracks]
        step(manager, set(), 4)
        assert sees(radar, tracks[-1])
        read = client.get_mission(manager.mission_id)["sensors"][0]["radar"]
    names = ["beamHeightDeg", "tiltRateDeg", "elevationSigmaDeg", "azimuthSigmaDeg", "rangeSigma"]
    assert [read[name] for name in names] == pytest.approx([4, 360, 0.25, 0.5, 3])


def test_a_slow_tilt_goes_at_full_speed():
    radar = make_tilting(rpm=2)
    track = make_track(1010, 0, 20, 0, 30 + 1000 * np.tan(np.radians(30)), 0)
    with RadarSchedulerManager({radar}) as manager:
        path = []
        for second in (1, 2, 3):
            step(manager, {track}, second)
            path.append(np.degrees(float(radar.tilt_centre[0, 0])))
    assert path == pytest.approx([12, 24, 30], abs=0.1)


def make_wall(x, y):
    shape = Shape(shape_data=np.array([[-20, -20, 20, 20], [-20, 20, 20, -20]]))
    return Obstacle(shape=shape, states=State(StateVector([x, y])), position_mapping=(0, 1),
                    orientation=StateVector([0, 0, 0]))


def test_obstacles_hide_tracks_until_one_is_in_front(client):
    radar = make_radar(obstacles={make_wall(10, 120), make_wall(25, 150), make_wall(-90, 20)})
    behind, clear = [toward(90), toward(80), toward(180)], toward(0)
    assert [bool(radar.is_visible(track.state)) for track in [*behind, clear]] == [False, False, False, True]
    with RadarSchedulerManager({radar}) as manager:
        with pytest.warns(SchedulerWarning, match="radar.horizon") as caught:
            step(manager, {*behind, clear}, 1)
        assert sum("radar.horizon" in str(one.message) for one in caught) == 3 and sees(radar, clear)
        near = make_track(-40, 0, 20, 0)
        with pytest.warns(SchedulerWarning, match="1 of the obstacles .* do not fit"):
            step(manager, {near}, 2)
        assert sees(radar, near)
        assert len(client.get_mission(manager.mission_id)["sensors"][0]["radar"]["horizon"]) == 8


def test_two_radars_take_different_tracks_and_hold_still_with_none():
    pair = [make_radar(), make_radar(position=StateVector([11, 20]))]
    tracks = [toward(50), toward(-100)]
    with RadarSchedulerManager(set(pair)) as manager:
        step(manager, set(tracks), 1)
        assert sorted([sees(radar, track) for track in tracks] for radar in pair) == [[False, True], [True, False]]
        before = [dwell_deg(radar) for radar in pair]
        step(manager, set(), 1.95)
        assert manager.reply["type"] == "decision"
        assert [dwell_deg(radar) for radar in pair] == pytest.approx(before)


def test_a_tracks_scheduling_is_read_from_its_metadata():
    radar = make_radar()
    tracks = [toward(50, init_metadata={"scheduling": {"priority": 0}}), toward(-100)]
    with RadarSchedulerManager({radar}) as manager:
        for second in (1, 2, 3):
            step(manager, tracks, second)
            assert sees(radar, tracks[1])


@pytest.mark.parametrize("moved_first", [True, False])
def test_a_radar_on_a_moving_platform_leads_a_moving_track(moved_first):
    radar = make_radar(position=None, fov_angle=np.radians(4))
    platform = MovingPlatform(
        State([0, 60, 0, 80], timestamp=START), position_mapping=(0, 2), transition_model=MOTION, sensors=[radar])
    with RadarSchedulerManager(platforms={platform}) as manager:
        for second in (1, 2):
            if moved_first:
                platform.move(at(second), noise=False)
            [chosen] = manager.choose_actions({make_track(300, -40, 0, 0)}, at(second))
            if not moved_first:
                platform.move(at(second), noise=False)
            radar.add_actions(chosen[radar])
            radar.act(at(second))
            assert radar.is_detectable(GroundTruthState([300 - 40 * second, 0, 0, 0]))


def test_other_state_layouts():
    accelerating = make_radar(position_mapping=(0, 3), ndim_state=6)
    with RadarSchedulerManager({accelerating}) as manager:
        step(manager, {make_track(90, 20, 0, 120, 0, 0)}, 1)
    assert dwell_deg(accelerating) == pytest.approx(45, abs=0.01)

    positions_first = make_radar(position_mapping=(0, 1))
    with pytest.raises(ValueError, match="velocity_mapping"):
        step(RadarSchedulerManager({positions_first}), set(), 1)
    with RadarSchedulerManager({positions_first}, velocity_mapping=(2, 3)) as manager:
        step(manager, {make_track(90, 120, 20, 0)}, 1)
    assert dwell_deg(positions_first) == pytest.approx(45, abs=0.01)


def test_a_change_of_step_or_sensors_makes_the_mission_again(client):
    radar, track = make_radar(), toward(70)
    with RadarSchedulerManager({radar}) as manager:
        step(manager, {track}, 1)
        step(manager, {track}, 1.5)
        assert client.get_mission(manager.mission_id)["config"]["radar"]["tickSeconds"] == 0.5
        other = make_radar(position=StateVector([-300, 0]))
        other.timestamp = radar.timestamp
        manager.sensors = {other}
        step(manager, {track}, 2)
        assert sees(other, track)


@pytest.mark.parametrize("steps", [
    np.random.default_rng(1).uniform(0.5, 1.5, 400),
    np.random.default_rng(2).exponential(1, 400) + 0.05,
    np.tile([0.1, 2], 200),
], ids=["uniform", "exponential", "alternating"])
def test_uneven_steps_seldom_make_the_mission_again_and_the_beam_still_leads_the_track(client, monkeypatch, steps):
    # Each step has a new track, so no look is ever answered and every track seems false.
    warnings.filterwarnings("ignore", "sensor-silent|clutter")
    ticks = []
    put = client.put_mission

    def counted_put(name, mission):
        ticks.append(mission["radar"]["tickSeconds"])
        put(name, mission)

    monkeypatch.setattr(client, "put_mission", counted_put)
    radar = make_radar(fov_angle=np.radians(1), rpm=600)
    before = 0
    with RadarSchedulerManager({radar}, client=client) as manager:
        for now in np.cumsum(steps):
            # It crosses at 3° a second, so a look aimed for the wrong moment misses it.
            x, y = 1000 * np.cos(before / 20), 1000 * np.sin(before / 20)
            vx, vy = -y / 20, x / 20
            step(manager, {make_track(x, vx, y, vy, seconds=before)}, now)
            assert radar.is_detectable(GroundTruthState([x + vx * (now - before), 0, y + vy * (now - before), 0]))
            before = now
    assert len(ticks) <= np.log2(len(steps) + 1) + 1
    assert ticks[-1] == pytest.approx(steps.mean(), rel=0.25)


@pytest.mark.parametrize("last_write", ["put", "delete"])
def test_the_limit_on_writes_is_waited_out(monkeypatch, last_write):
    radar, waits = make_radar(), []
    with Service(WRITES_PER_MINUTE="2") as service:
        def wait(seconds):
            waits.append(seconds)
            # A new process has counted no writes, as if the minute had passed.
            service.kill()
            service.start()

        monkeypatch.setattr("radar_scheduler.stonesoup.writes.sleep", wait)
        client = Client(service.url)
        with RadarSchedulerManager({radar}, client=client) as manager:
            for second in range(1, 4 if last_write == "put" else 3):
                radar.max_range = 5000 + second
                step(manager, {toward(70)}, second)
        assert [entry["id"] for entry in client.list_missions()] == ["example"]
    assert len(waits) == 1 and 1 <= waits[0] <= 60


def test_a_mission_that_cannot_be_deleted_is_named():
    with Service() as service:
        manager = RadarSchedulerManager({make_radar()}, client=Client(service.url))
        step(manager, {toward(70)}, 1)
    with pytest.warns(SchedulerWarning, match=f"{manager.mission_id} is left"):
        manager.close()


def test_changes_made_in_place_are_noticed(client):
    radar, track, settings = make_radar(), toward(70), {"threat": {"speedScale": 10}}
    with RadarSchedulerManager({radar}, settings=settings) as manager:
        step(manager, {track}, 1)
        for second, (array, index, value) in enumerate([
            (radar.movement_controller.state_vector, 0, 900), (radar.movement_controller.orientation, 2, 1),
            (radar.mounting_offset, 1, 500), (radar.rotation_offset, 2, -2), (radar.noise_covar, (1, 1), 49),
            (settings["threat"], "speedScale", 20),
        ], 2):
            array[index] = value
            track = toward(70, seconds=second - 1)
            step(manager, {track}, second)
            assert sees(radar, track)
        mission = client.get_mission(manager.mission_id)
    assert (mission["sensors"][0]["radar"]["rangeSigma"], mission["config"]["threat"]["speedScale"]) == (7, 20)


def particles(track):
    spread = np.random.default_rng(3).standard_normal((4, 500))
    return ParticleState(StateVectors(track.mean + spread), log_weight=np.full(500, -np.log(500)), timestamp=START)


@pytest.mark.parametrize("given", [
    particles,
    lambda track: {particles(track)},
    lambda track: {Track([particles(track)])},
    lambda track: [track.state],
    lambda track: track,
    lambda track: iter([track]),
], ids=["particles", "a set of particles", "a track of particles", "a list of states", "a bare track", "an iterator"])
def test_a_state_may_stand_in_place_of_tracks(given):
    radar, track = make_radar(), toward(70)
    with RadarSchedulerManager({radar}) as manager:
        step(manager, given(track), 1)
    assert sees(radar, track)


def test_the_size_of_a_state_is_read_from_the_tracks_not_the_radar():
    radar, track = make_radar(ndim_state=2), toward(70)
    with RadarSchedulerManager({radar}) as manager:
        step(manager, set(), 1)
        step(manager, {track}, 2)
    assert sees(radar, track)


@pytest.mark.parametrize("mapping, tracks, error, advice", [
    ((0, 1), {make_track(1, 2)}, ValueError, "a model that has velocities"),
    ((0, 4), {toward(0)}, ValueError, "position_mapping, .0, 4., does not fit a state of 4"),
    ((0, 3), {toward(0)}, ValueError, "cannot be at 1 and 4.*velocity_mapping"),
    ((0, 2), {toward(0).state, toward(9).state}, ValueError, "Pass them in a list"),
    ((0, 2), {Track(id="new")}, ValueError, "Track new has no state"),
    ((0, 2), [np.zeros(4)], TypeError, "holds a ndarray"),
])
def test_tracks_that_cannot_be_read_get_advice_that_fits(mapping, tracks, error, advice):
    with pytest.raises(error, match=advice):
        step(RadarSchedulerManager({make_radar(position_mapping=mapping)}), tracks, 1)


def test_it_may_be_asked_twice_or_before_the_sensor_has_a_time():
    radar, track = make_radar(), toward(70)
    radar.timestamp = None
    with RadarSchedulerManager({radar}) as manager:
        step(manager, {track}, 0)
        assert dwell_deg(radar) == 0
        manager.choose_actions({track}, at(1))
        step(manager, {track}, 1)
    assert sees(radar, track)


def test_a_rejected_track_is_a_warning():
    with RadarSchedulerManager({make_radar()}) as manager:
        with pytest.warns(SchedulerWarning, match=r"not-finite \(track lost\)"):
            step(manager, {make_track(np.nan, 0, 0, 0, id="lost")}, 1)


def test_what_it_cannot_honour_is_refused():
    for settings in ({"layout": ["x", "y", "vx", "vy"]}, {"radar": {"tickSeconds": 0.1}}):
        with pytest.raises(ValueError, match="settings cannot give (layout|tickSeconds)"):
            step(RadarSchedulerManager({make_radar()}, settings=settings), set(), 1)
    manager = RadarSchedulerManager({make_radar()})
    with pytest.raises(ValueError, match="one choice"):
        manager.choose_actions(set(), at(1), nchoose=2)
    with pytest.raises(ValueError, match="before the sensor's own time"):
        step(manager, set(), -1)
    with pytest.raises(ValueError, match="same id"):
        step(manager, {toward(0, id="twin"), toward(9, id="twin")}, 1)
    with pytest.raises(ValueError, match="no covariance"):
        step(manager, {Track([State([0, 0, 0, 0], timestamp=START)])}, 1)


def test_only_a_named_mission_is_left_behind(client):
    managers = [RadarSchedulerManager({make_radar()}, mission_id=name) for name in ("kept", None)]
    names = [manager.mission_id for manager in managers]
    while managers:
        step(managers.pop(), {toward(0)}, 1)
    gc.collect()
    assert {entry["id"] for entry in client.list_missions()}.intersection(names) == {"kept"}


@pytest.mark.parametrize("sensor, reason", [
    (radars.RadarBearingRange(position_mapping=(0, 2), noise_covar=np.eye(2), position=StateVector([1, 2])), "only"),
    (make_radar(radars.RadarRasterScanBearingRange, for_angle=1), "steered"),
    (make_radar(position=None), "no position"),
    (make_radar(rpm=0), "rpm"),
    (make_radar(obstacles={make_wall(10, 20)}), "surrounds"),
    (make_radar(obstacles={make_wall(90, 20)}, moving_obstacle_flag=True), "obstacles move"),
    (make_tilting(position=StateVector([0, 0, -5])), "below"),
    (make_radar(rpm=0.1), "less than its resolution"),
    (make_radar(noise_covar=np.array([[1, 0.5], [0.5, 1]])), "correlated"),
    (make_radar(orientation=StateVector([0, 0.3, 0])), "not level"),
])
def test_a_sensor_that_cannot_be_modelled_is_refused_by_name(sensor, reason):
    with pytest.raises(UnsupportedSensor, match=f"^{type(sensor).__name__} .*{reason}"):
        RadarSchedulerManager({sensor}, use_resolution=True).choose_actions(set(), at(1))


def test_a_platform_that_waits_to_be_moved_is_refused():
    mover = NStepDirectionalGridMovable(State([0, 0], timestamp=START), position_mapping=(0, 1))
    with pytest.raises(UnsupportedSensor, match="NStepDirectionalGridMovable"):
        RadarSchedulerManager(platforms={FixedPlatform(movement_controller=mover)}).choose_actions(set(), at(1))


@pytest.mark.parametrize("name", ["01_SingleSensorManagement.py", "02_MultiSensorManagement.py"])
def test_it_replaces_the_manager_in_stone_soups_tutorials(name):
    path = Path(stonesoup.__file__).parents[1] / "docs/tutorials/sensormanagement" / name
    if not path.exists():
        pytest.skip("Stone Soup's tutorials come only with its source.")
    theirs = "from stonesoup.sensormanager import BruteForceSensorManager"
    ours = "from radar_scheduler.stonesoup import RadarSchedulerManager as BruteForceSensorManager"
    script = path.read_text(encoding="utf-8").replace(theirs, ours)
    names = {}
    # As far as the last plot, after which it only scores the runs.
    exec(script[:script.index("plotterB = ")], names)
    with names["bruteforcesensormanager"] as manager:
        assert manager.reply["type"] == "decision"
    steered, at_random = (sum(state.covar.trace() for track in names[key] for state in track)
                          for key in ("tracksB", "tracksA"))
    assert steered < at_random / 2


def test_holding_tracks_are_sent_as_tentative_and_get_looks():
    radar, confirmed, held = make_radar(), toward(20, id="old"), toward(120, id="new")
    held.metadata["existence"] = 0.9
    # As a GaussianParticleInitiator wraps a MultiMeasurementInitiator.
    initiator = SimpleNamespace(initiator=SimpleNamespace(holding_tracks={held}))
    with RadarSchedulerManager({radar}, initiator=initiator) as manager:
        step(manager, set(), 1)
        step(manager, set(), 2)
        assert sees(radar, held)
        step(manager, {confirmed}, 3)
        sent = {track["id"]: (track["tentative"], track.get("existence")) for track in manager._picture["tracks"]}
    assert sent == {"old": (False, None), "new": (True, 0.9)}


def test_a_served_tracker_gets_detections_where_they_are_and_its_prints_stay_out_of_the_replies(monkeypatch, capsys):
    class Echo:
        tracks = set()

        def update_tracker(self, time, detections):
            print("updating")
            prior = GaussianState(np.zeros(4), np.eye(4))
            self.tracks = self.tracks | SimpleMeasurementInitiator(prior).initiate(detections, time)

    found = {"range": 1300, "bearingDeg": 90, "rangeSigma": 12, "bearingSigmaDeg": 1}
    look = {"sensor": "radar", "time": 0.1, "state": [10, 0, 20, 0], "altitude": 500, "detections": [found]}
    messages = [{"time": 0.1, "looks": [look]}, {"time": 0.2, "looks": []}]
    monkeypatch.setattr("sys.stdin", [json.dumps(message) for message in messages])
    serve_tracker(Echo())
    [first], [second] = (json.loads(line)["tracks"] for line in capsys.readouterr().out.splitlines())
    assert first["state"] == pytest.approx([1210, 0, 20, 0])
    assert np.sqrt(np.diag(first["covariance"])) == pytest.approx([13, 1, 1200 * np.radians(1), 1], rel=1e-3)
    assert (first["time"], first["coasted"], second["coasted"]) == (0.1, False, True)
