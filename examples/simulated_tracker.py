"""A Stone Soup tracker for the simulator, by global nearest neighbour or by JPDA.

    npx radar-scheduler simulate clutter --tracker "python3 examples/simulated_tracker.py"

Needs Stone Soup, and the package in clients/python.
"""

import argparse
import math
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from stonesoup.dataassociator.neighbour import GNNWith2DAssignment
from stonesoup.dataassociator.probability import JPDA
from stonesoup.deleter.time import UpdateTimeDeleter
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


class Nearby:
    """Saves time: the associator gets a track that is far from a look's detections only once a second."""

    def __init__(self, associator: Any) -> None:
        self.associator = associator

    def associate(self, tracks: set[Any], detections: set[Any], timestamp: datetime) -> Any:
        def matters(track: Any) -> bool:
            x, _, y, _ = track.state.mean.flat
            return (timestamp - track.state.timestamp >= timedelta(seconds=1)
                    or any(math.dist((x, y), found.metadata["place"]) < 1000 for found in detections))

        return self.associator.associate(set(filter(matters, tracks)), detections, timestamp)


# These suit the scenario `clutter`: 0.5 false alarms in a look of 2° by 16 km.
predictor = KalmanPredictor(CombinedLinearGaussianTransitionModel([ConstantVelocity(0.4)] * 2))
updater = ExtendedKalmanUpdater(measurement_model=None)
clutter_density = 0.5 / (np.radians(2) * 16_000)

distances = DistanceHypothesiser(predictor, updater, Mahalanobis(), missed_distance=np.sqrt(13.8))
nearest = Nearby(GNNWith2DAssignment(distances))
initiator = MultiMeasurementInitiator(
    prior_state=GaussianState(np.zeros(4), np.diag([0, 30, 0, 30]) ** 2), min_points=3,
    deleter=UpdateTimeDeleter(timedelta(seconds=5)), data_associator=nearest, updater=updater)
parts = {"initiator": initiator, "deleter": UpdateTimeDeleter(timedelta(seconds=10)), "updater": updater}

if options.jpda:
    joint = Nearby(JPDA(PDAHypothesiser(predictor, updater, clutter_density, prob_detect=0.9, prob_gate=0.999)))
    tracker = MultiTargetMixtureTracker(detector=None, data_associator=joint, **parts)
else:
    tracker = MultiTargetTracker(detector=None, data_associator=nearest, **parts)

serve_tracker(tracker, skip_empty_looks=True)
