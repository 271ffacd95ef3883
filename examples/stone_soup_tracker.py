"""Stone Soup's extended Kalman filter tracks six vehicles while the service steers the beam.

Needs Stone Soup and websocket-client. API_KEY holds the key, if the service needs one.
"""

import argparse
import json
import os
import time
from datetime import datetime, timedelta

import numpy as np
import websocket
from stonesoup.models.measurement.nonlinear import CartesianToBearingRangeRate
from stonesoup.models.transition.linear import CombinedLinearGaussianTransitionModel, ConstantVelocity
from stonesoup.predictor.kalman import KalmanPredictor
from stonesoup.types.array import StateVector
from stonesoup.types.detection import Detection
from stonesoup.types.hypothesis import SingleHypothesis
from stonesoup.types.state import GaussianState, State
from stonesoup.updater.kalman import ExtendedKalmanUpdater

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--url", default="ws://127.0.0.1:8080")
parser.add_argument("--ticks", type=int, default=600)
parser.add_argument("--strategy", default="revisit", choices=["queue", "uncertainty", "revisit"])
parser.add_argument("--realtime", action="store_true", help="tick every 0.1 s, to watch in the console")
options = parser.parse_args()

np.random.seed(1)
TICK = timedelta(seconds=0.1)
START = datetime(2026, 1, 1)
LAYOUT = ["x", "vx", "y", "vy", "z", "vz"]

# Stone Soup's noise is a spectral density: the mission's accelerationSigma squared, times the tick.
ground = ConstantVelocity(0.5**2 * TICK.total_seconds())
motion = CombinedLinearGaussianTransitionModel([ground, ground, ConstantVelocity(1e-9)])
predictor = KalmanPredictor(motion)
updater = ExtendedKalmanUpdater(measurement_model=None)


def platform_at(now):
    """[x, vx, y, vy] on the mission's orbit: 30 km out, at 250 m/s."""
    angle = 250 * (now - START).total_seconds() / 30e3
    return [30e3 * np.cos(angle), -250 * np.sin(angle), 30e3 * np.sin(angle), 250 * np.cos(angle)]


def detect(truth, now):
    x, vx, y, vy = platform_at(now)
    radar = CartesianToBearingRangeRate(
        ndim_state=6,
        mapping=(0, 2, 4),
        velocity_mapping=(1, 3, 5),
        noise_covar=np.diag([np.radians(0.5), 20, 5]) ** 2,
        translation_offset=StateVector([x, y, 5000]),
        velocity=StateVector([vx, vy, 0]),
    )
    return Detection(radar.function(truth, noise=True), timestamp=now, measurement_model=radar)


def send(message, now, names):
    """Stone Soup's column states and zoneless times go as they are. Each track is predicted from its own time."""
    message.update(time=now.isoformat(), platform={"state": platform_at(now)}, layout=LAYOUT)
    message["tracks"] = [
        {
            "id": name,
            "time": tracks[name].timestamp.isoformat(),
            "state": tracks[name].state_vector.tolist(),
            "covariance": tracks[name].covar.tolist(),
        }
        for name in names
    ]
    socket.send(json.dumps(message))
    reply = json.loads(socket.recv())
    if reply["type"] == "error" or "rejected" in reply:
        raise SystemExit(f"The service refused something: {reply}")
    return reply


def position_rmse(now):
    errors = [predictor.predict(tracks[name], timestamp=now).state_vector - truths[name].state_vector for name in tracks]
    return np.sqrt(np.mean([error[0] ** 2 + error[2] ** 2 for error in errors]))


sigmas = np.array([200, 8, 200, 8, 0.01, 0.01])
truths, tracks = {}, {}
for number in range(1, 7):
    state = np.random.uniform(-1, 1, 6) * [1500, 12, 1500, 12, 0, 0]
    truths[f"v{number}"] = State(state)
    tracks[f"v{number}"] = GaussianState(state + sigmas * np.random.randn(6), np.diag(sigmas**2), timestamp=START)

key = os.environ.get("API_KEY")
socket = websocket.create_connection(
    f"{options.url}/v1/missions/example/stream?label=Stone+Soup&simulated=true",
    header={"Authorization": f"Bearer {key}"} if key else {},
)
error_before = position_rmse(START)
looks = dict.fromkeys(tracks, 0)
now = START
reply = send({"type": "plan", "strategy": options.strategy}, now, tracks)

for _ in range(options.ticks):
    if options.realtime:
        time.sleep(TICK.total_seconds())
    now += TICK
    for name, truth in truths.items():
        truths[name] = State(motion.function(truth, noise=True, time_interval=TICK))

    lit = reply["next"]
    looks[lit] += 1
    detected = np.random.rand() < 0.9
    if detected:
        prediction = predictor.predict(tracks[lit], timestamp=now)
        tracks[lit] = updater.update(SingleHypothesis(prediction, detect(truths[lit], now)))
    reply = send({"type": "tick"}, now, [lit] if detected else [])

socket.close()
print("Looks:", ", ".join(f"{name} {count}" for name, count in looks.items()))
print(f"Position RMSE: {error_before:.0f} m at the start, {position_rmse(now):.0f} m at the end")
