"""Prints the pd of Stone Soup's AESARadar for each [pulses, range, rcs, scan, aside] of the JSON on standard input."""

import json
import sys
from datetime import datetime

import numpy as np
from stonesoup.models.measurement.nonlinear import CartesianToElevationBearingRange
from stonesoup.sensor.radar.beam_pattern import StationaryBeam
from stonesoup.sensor.radar.beam_shape import Beam2DGaussian
from stonesoup.sensor.radar.radar import AESARadar
from stonesoup.types.array import StateVector
from stonesoup.types.groundtruth import GroundTruthState


def look(pulses, distance, rcs, scan, aside):
    # Its pattern is applied once, so it is given the two-way width of a 2° beam.
    radar = AESARadar(
        position=StateVector([0, 0, 0]), beam_shape=Beam2DGaussian(peak_power=1e5), beam_width=np.radians(2) / 2**0.5,
        beam_transition_model=StationaryBeam(centre=[np.radians(scan), 0]), number_pulses=pulses, duty_cycle=0.1,
        band_width=1e6, receiver_noise=3, frequency=3e9, antenna_gain=35, rcs=rcs,
        measurement_model=CartesianToElevationBearingRange(ndim_state=3, mapping=(0, 1, 2), noise_covar=np.eye(3)))
    angle = np.radians(scan + aside)
    return radar, GroundTruthState([distance * np.cos(angle), distance * np.sin(angle), 0], timestamp=datetime.now())


def faded_pd(pulses, distance, rcs, scan, aside):
    """The mean over Swerling 1's sizes, taken at their quantiles."""
    radar, truth = look(pulses, distance, rcs, scan, aside)
    chances = []
    for quantile in (np.arange(200) + 0.5) / 200:
        truth.rcs = -rcs * np.log(quantile)
        chances.append(radar.gen_probability(truth)[0])
    return float(np.mean(chances))


print(json.dumps([faded_pd(*case) for case in json.load(sys.stdin)]))
