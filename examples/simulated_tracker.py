"""A Stone Soup tracker for the simulator, by global nearest neighbour or by JPDA.

    npx radar-scheduler simulate clutter --tracker "python3 examples/simulated_tracker.py"

Needs Stone Soup, and the package in clients/python.
"""

import argparse
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from stonesoup.dataassociator.neighbour import GNNWith2DAssignment
from stonesoup.dataassociator.probability import JPDA
from stonesoup.deleter.time import UpdateTimeDeleter
from stonesoup.gater.base import Gater
from stonesoup.hypothesiser.distance import DistanceHypothesiser
from stonesoup.hypothesiser.probability import PDAHypothesiser
from stonesoup.initiator.simple import MultiMeasurementInitiator
from stonesoup.measures import Mahalanobis
from stonesoup.models.transition.linear import CombinedLinearGaussianTransitionModel, ConstantVelocity
from stonesoup.predictor.kalman import KalmanPredictor
from stonesoup.tracker.simple import MultiTargetMixtureTracker, MultiTargetTracker
from stonesoup.types.state import GaussianState
from stonesoup.updater.kalman import ExtendedKalmanUpdater

from radar_scheduler.stonesoup import serve_tracker

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--jpda", action="store_true", help="update confirmed tracks by JPDA")
options = parser.parse_args()


class Nearby(Gater):
    """Spares the hypothesiser the detections that are far outside a track's gate, which would take most of the time."""

    def hypothesise(self, track: Any, detections: set[Any], timestamp: datetime, **kwargs: Any) -> Any:
        place = np.asarray(track.state.mean, dtype=float)[::2, 0]
        near = {found for found in detections if np.linalg.norm(found.metadata["place"] - place) < 1500}
        return self.hypothesiser.hypothesise(track, near, timestamp, **kwargs)


# These suit the scenario `clutter`: 0.5 false alarms in a look of 2° by 16 km.
predictor = KalmanPredictor(CombinedLinearGaussianTransitionModel([ConstantVelocity(0.4)] * 2))
updater = ExtendedKalmanUpdater(measurement_model=None)
clutter_density = 0.5 / (np.radians(2) * 16_000)

distances = DistanceHypothesiser(predictor, updater, Mahalanobis(), missed_distance=np.sqrt(13.8))
nearest = GNNWith2DAssignment(Nearby(distances))
initiator = MultiMeasurementInitiator(
    prior_state=GaussianState(np.zeros(4), np.diag([0, 30, 0, 30]) ** 2), min_points=3,
    deleter=UpdateTimeDeleter(timedelta(seconds=5)), data_associator=nearest, updater=updater)
parts = {"initiator": initiator, "deleter": UpdateTimeDeleter(timedelta(seconds=10)), "updater": updater}

if options.jpda:
    joint = JPDA(Nearby(PDAHypothesiser(predictor, updater, clutter_density, prob_detect=0.9, prob_gate=0.999)))
    tracker = MultiTargetMixtureTracker(detector=None, data_associator=joint, **parts)
else:
    tracker = MultiTargetTracker(detector=None, data_associator=nearest, **parts)

serve_tracker(tracker, skip_empty_looks=True)
