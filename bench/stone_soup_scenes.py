"""Scenes for comparing sensor managers, run with Stone Soup's radars, association and filter."""

import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from stonesoup.dataassociator.neighbour import GNNWith2DAssignment
from stonesoup.hypothesiser.distance import DistanceHypothesiser
from stonesoup.measures import Mahalanobis
from stonesoup.models.transition.linear import CombinedLinearGaussianTransitionModel, ConstantVelocity
from stonesoup.predictor.kalman import KalmanPredictor
from stonesoup.sensor.radar.radar import RadarRotatingBearingRange
from stonesoup.sensormanager import BruteForceSensorManager, GreedySensorManager
from stonesoup.sensormanager.reward import UncertaintyRewardFunction
from stonesoup.types.angle import Angle
from stonesoup.types.array import StateVector
from stonesoup.types.groundtruth import GroundTruthState
from stonesoup.types.state import GaussianState
from stonesoup.types.track import Track
from stonesoup.updater.kalman import ExtendedKalmanUpdater

Array = NDArray[np.float64]

START = datetime(2026, 1, 1)
STEP = timedelta(seconds=1)
STEPS = 19
PRIOR_VARIANCE = 0.5
SIGMAS = np.array([np.radians(0.5), 1])

MOTION = CombinedLinearGaussianTransitionModel([ConstantVelocity(0.005)] * 2)
PREDICTOR = KalmanPredictor(MOTION)
UPDATER = ExtendedKalmanUpdater(measurement_model=None)
ASSOCIATOR = GNNWith2DAssignment(DistanceHypothesiser(PREDICTOR, UPDATER, measure=Mahalanobis(), missed_distance=5))
REWARD = UncertaintyRewardFunction(PREDICTOR, UPDATER)


def tutorial_targets(_: np.random.Generator) -> tuple[Array, Array]:
    states = np.array([[0., 1, 0, 1], [0, -1, 10, -1], [0, 1, 20, -1]])
    return states, states * [1, 1.2, 1, 1.2] + [0, 0, 0.1, 0]


def scattered_targets(random: np.random.Generator) -> tuple[Array, Array]:
    states = random.uniform(-1, 1, (12, 4)) * [80, 1, 80, 1]
    return states, states + np.sqrt(PRIOR_VARIANCE) * random.standard_normal(states.shape)


@dataclass(frozen=True)
class Scene:
    targets: Callable[[np.random.Generator], tuple[Array, Array]]
    """The true states at the start, and the tracker's estimates of them."""
    radars: int
    resolution_deg: float
    peer: Any
    """The Stone Soup manager to compare with."""
    target_ratio: float
    """The most that our error may be, over the peer's."""


SCENES = {
    "tutorial-1": Scene(tutorial_targets, 1, 1, BruteForceSensorManager, 1),
    "tutorial-2": Scene(tutorial_targets, 2, 30, BruteForceSensorManager, 1),
    "twelve-targets": Scene(scattered_targets, 2, 10, GreedySensorManager, 0.95),
}


@dataclass
class Run:
    """Squared position errors by step and track. The rest is by step."""

    variances: list[float] = field(default_factory=list)
    squared_errors: list[float] = field(default_factory=list)
    dwell_centres: list[list[float]] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)


def make_radars(scene: Scene) -> list[Any]:
    radars = [
        RadarRotatingBearingRange(
            position_mapping=(0, 2),
            noise_covar=np.diag(SIGMAS**2),
            ndim_state=4,
            position=StateVector([10, 50 * number]),
            rpm=60,
            fov_angle=np.radians(30),
            dwell_centre=StateVector([0.0]),
            resolution=Angle(np.radians(scene.resolution_deg)),
        )
        for number in range(scene.radars)
    ]
    for radar in radars:
        radar.timestamp = START
    return radars


def run(scene: Scene, seed: int, radars: list[Any], choose_actions: Callable[[set[Any], datetime], Any]) -> Run:
    """A seed fixes the paths and the noise of every possible detection, so all managers meet the same luck."""
    random = np.random.default_rng(seed)
    states, estimates = scene.targets(random)
    tracks = [
        Track([GaussianState(estimate, PRIOR_VARIANCE * np.eye(4), timestamp=START)], id=str(number))
        for number, estimate in enumerate(estimates)
    ]
    transition, noise_root = MOTION.matrix(time_interval=STEP), np.linalg.cholesky(MOTION.covar(time_interval=STEP))
    result = Run()

    for step in range(1, STEPS + 1):
        now = START + step * STEP
        started = time.perf_counter()
        [chosen] = choose_actions(set(tracks), now)
        result.seconds.append(time.perf_counter() - started)

        states = np.asarray(states @ transition.T + random.standard_normal(states.shape) @ noise_root.T)
        detections = set()
        for radar in radars:
            radar.add_actions(chosen[radar])
            radar.act(now)
            for state in states:
                noise = StateVector(SIGMAS * random.standard_normal(2))
                detections |= radar.measure({GroundTruthState(state, timestamp=now)}, noise=noise)
        result.dwell_centres.append([float(radar.dwell_centre[0, 0]) for radar in radars])

        hypotheses = ASSOCIATOR.associate(set(tracks), detections, now)
        for track, state in zip(tracks, states):
            hypothesis = hypotheses[track]
            track.append(UPDATER.update(hypothesis) if hypothesis.measurement else hypothesis.prediction)
            result.variances.append(float(track.covar[0, 0] + track.covar[2, 2]))
            result.squared_errors.append(float(np.sum((track.state_vector[::2, 0] - state[::2]) ** 2)))
    return result
