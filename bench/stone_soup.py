"""Times Stone Soup's greedy sensor manager on the tracks given on standard input. Prints milliseconds a choice."""

import json
import statistics
import sys
import time
from datetime import datetime, timedelta

import numpy as np
from stonesoup.models.transition.linear import CombinedLinearGaussianTransitionModel, ConstantVelocity
from stonesoup.predictor.kalman import KalmanPredictor
from stonesoup.sensor.radar.radar import RadarRotatingBearingRange
from stonesoup.sensormanager import GreedySensorManager
from stonesoup.sensormanager.reward import UncertaintyRewardFunction
from stonesoup.types.angle import Angle
from stonesoup.types.array import StateVector
from stonesoup.types.state import GaussianState
from stonesoup.types.track import Track
from stonesoup.updater.kalman import ExtendedKalmanUpdater

start = datetime(2026, 1, 1)
then = start + timedelta(seconds=1)
tracks = {Track([GaussianState(t["state"], t["covariance"], timestamp=start)]) for t in json.load(sys.stdin)}

# A 30 degree beam in the middle of the scene that can reach any bearing in one step, so each track is in about one look.
radar = RadarRotatingBearingRange(
    position_mapping=(0, 2),
    noise_covar=np.diag([np.radians(0.5), 20]) ** 2,
    ndim_state=4,
    position=StateVector([0, 0]),
    rpm=30,
    fov_angle=np.radians(30),
    dwell_centre=StateVector([0.0]),
    max_range=np.inf,
    resolution=Angle(np.radians(30)),
)
radar.timestamp = start
predictor = KalmanPredictor(CombinedLinearGaussianTransitionModel([ConstantVelocity(0.025)] * 2))
reward = UncertaintyRewardFunction(predictor, ExtendedKalmanUpdater(measurement_model=None))
manager = GreedySensorManager({radar}, reward_function=reward)

times = []
for _ in range(12):
    started = time.perf_counter()
    manager.choose_actions(tracks, then)
    times.append(1000 * (time.perf_counter() - started))
looks = sum(len(list(generator)) for generator in radar.actions(then))
print(json.dumps({"ms": statistics.median(times[1:]), "looks": looks}))
