"""A scheduler for the simulator: it scans, and on every second tick looks at the track that has waited longest.

    npx radar-scheduler simulate clutter --scheduler "mine=python3 examples/simulated_scheduler.py"

It is for one radar whose beam moves at once, and needs only Python.
"""

import json
import math
import os
import sys
from itertools import cycle
from pathlib import Path
from typing import Any

radar = json.loads(Path(os.environ["RADAR_SCHEDULER_MISSION"]).read_text(encoding="utf-8"))["radar"]
sector, beam = radar.get("sector", {"centerDeg": 0, "widthDeg": 360}), radar["beamWidthDeg"]
first = sector["centerDeg"] - sector["widthDeg"] / 2 + beam / 2
scan = cycle(first + step * beam for step in range(math.ceil(sector["widthDeg"] / beam)))

tracks: dict[str | int, dict[str, Any]] = {}
last_look: dict[str | int, float] = {}

for tick, line in enumerate(sys.stdin):
    message = json.loads(line)
    now = message["time"]
    for track in message["tracks"]:
        tracks[track["id"]] = {"time": now, **track}
        last_look[track["id"]] = now
    for name in message.get("dropped", []):
        del tracks[name], last_look[name]

    due = [name for name in tracks if now - last_look[name] >= 1]
    if due and tick % 2:
        name = min(due, key=last_look.__getitem__)
        last_look[name] = now
        x, vx, y, vy = tracks[name]["state"][:4]
        ahead = now + radar["tickSeconds"] - tracks[name]["time"]
        east, _, north, _ = message["platform"]["state"]
        bearing = math.degrees(math.atan2(x + ahead * vx - east, y + ahead * vy - north))
        look = {"purpose": "track", "bearingDeg": bearing % 360, "targets": [name]}
    else:
        look = {"purpose": "search", "bearingDeg": next(scan) % 360}
    print(json.dumps({"looks": [look]}), flush=True)
