"""Compares the service with Stone Soup's own sensor managers, which steer the same radars for the same tracker.

Stone Soup's managers take about half a minute a seed, so their choices can be recorded in a file and replayed.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path
from statistics import fmean, median
from typing import Any

import numpy as np
from stone_soup_scenes import REWARD, SCENES, Run, Scene, make_radars, run

sys.path[:0] = [str(Path(__file__).resolve().parents[1] / "clients/python" / folder) for folder in ("src", "tests")]

from service import ROOT, Service  # noqa: E402

from radar_scheduler import Client  # noqa: E402
from radar_scheduler.stonesoup import RadarSchedulerManager  # noqa: E402

Record = list[list[float]]
"""Each radar's dwell centre after each step, in degrees."""

TIMED_STEPS = (4, 10, 16)


def record_peer(scene: Scene, seed: int) -> Record:
    radars = make_radars(scene)
    result = run(scene, seed, radars, scene.peer(set(radars), reward_function=REWARD).choose_actions)
    return [[round(math.degrees(centre), 2) for centre in step] for step in result.dwell_centres]


def replay(scene: Scene, seed: int, record: Record, timed_steps: Collection[int]) -> tuple[Run, list[float]]:
    """Also times Stone Soup's manager on some steps, by the processor's clock, which a busy machine does not slow."""
    radars = make_radars(scene)
    peer = scene.peer(set(radars), reward_function=REWARD)
    steps = enumerate(np.radians(record), 1)
    seconds = []

    def choose_actions(tracks: set[Any], now: datetime) -> list[dict[Any, list[Any]]]:
        step, centres = next(steps)
        if step in timed_steps:
            started = time.process_time()
            peer.choose_actions(tracks, now)
            seconds.append(time.process_time() - started)
        actions = {}
        for radar, centre in zip(radars, centres):
            [generator] = radar.actions(now)
            # At its own resolution, a turn a hair short of a whole step would be rounded down.
            generator(resolution=1e-8)
            actions[radar] = [generator.action_from_value(float(centre))]
        return [actions]

    result = run(scene, seed, radars, choose_actions)
    misplaced = np.exp(1j * np.array(result.dwell_centres)) - np.exp(1j * np.radians(record))
    assert np.abs(misplaced).max() < 1e-3, "The radars did not follow the record."
    return result, seconds


def run_ours(scene: Scene, seed: int, client: Client, use_resolution: bool) -> tuple[Run, list[float]]:
    """Also gives each decision's round trip to the service."""
    radars = make_radars(scene)
    round_trips = []
    # One mission for all seeds, so that the service does not train a policy for each while it is being timed.
    manager = RadarSchedulerManager(
        set(radars), reward_function=REWARD, client=client, mission_id="stone-soup", use_resolution=use_resolution)

    def choose_actions(tracks: set[Any], now: datetime) -> Any:
        actions = manager.choose_actions(tracks, now)
        assert manager.stream
        round_trips.append(manager.stream.round_trip_seconds)
        return actions

    with manager:
        return run(scene, seed, radars, choose_actions), round_trips


@contextmanager
def floor_server(service_url: str) -> Iterator[Client]:
    """A server that decides nothing: every second stream gets the replies that the service gave the one before."""
    command = ["node", "--import", "tsx", "bench/floor-server.ts", service_url]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield Client(process.stdout.readline().strip(), timeout=60)
        finally:
            process.kill()


def run_floor(scene: Scene, seed: int, floor: Client) -> Run:
    recorded, replayed = (run_ours(scene, seed, floor, False)[0] for _ in range(2))
    assert replayed.dwell_centres == recorded.dwell_centres, "The floor did not give the service's replies."
    return replayed


def errors(runs: list[Run]) -> dict[str, float]:
    """RMS over seeds, steps and tracks, in metres."""
    return {
        "covariance": fmean(fmean(one.variances) for one in runs) ** 0.5,
        "true": fmean(fmean(one.squared_errors) for one in runs) ** 0.5,
    }


def compare(name: str, seeds: list[int], client: Client, floor: Client | None,
            records: list[Record]) -> dict[str, Any]:
    scene = SCENES[name]
    stepped = [run_ours(scene, seed, client, True)[0] for seed in seeds]
    # Seed by seed, so that all are timed while the machine runs at the same speed.
    ours, round_trips, floors, theirs, their_seconds = [], [], [], [], []
    for n, (seed, record) in enumerate(zip(seeds, records)):
        own, trips = run_ours(scene, seed, client, False)
        ours.append(own)
        round_trips += trips[1:]
        if floor:
            floors += run_floor(scene, seed, floor).seconds[1:]
        peer, timed = replay(scene, seed, record, [TIMED_STEPS[n % len(TIMED_STEPS)]])
        theirs.append(peer)
        their_seconds += timed
    return {
        "scene": name,
        "peer": scene.peer.__name__,
        "targetRatio": scene.target_ratio,
        "theirs": errors(theirs),
        "ours": errors(ours),
        "oursAtResolution": errors(stepped),
        "bySeed": {key: [errors([one]) for one in runs]
                   for key, runs in {"theirs": theirs, "ours": ours, "oursAtResolution": stepped}.items()},
        "seedsWon": sum(fmean(a.variances) < fmean(b.variances) for a, b in zip(ours, theirs)),
        "seeds": len(seeds),
        "theirMs": 1000 * median(their_seconds),
        "ourMs": 1000 * median(seconds for one in ours for seconds in one.seconds[1:]),
        "roundTripMs": 1000 * median(round_trips),
        "floorMs": 1000 * median(floors) if floors else None,
        "firstMs": 1000 * median(one.seconds[0] for one in ours),
    }


def report(row: dict[str, Any]) -> str:
    def line(label: str, key: str) -> str:
        return f"  {label:28}" + ", ".join(
            f"{kind} {metres:.3f} m" + (f" ({metres / row['theirs'][kind] - 1:+.1%})" if key != "theirs" else "")
            for kind, metres in row[key].items()
        )

    return "\n".join([
        f"{row['scene']}: target {row['targetRatio'] - 1:+.0%}; lower on {row['seedsWon']} of {row['seeds']} seeds",
        line(row["peer"], "theirs"),
        line("ours", "ours"),
        line("ours, with use_resolution", "oursAtResolution"),
        f"  a decision: theirs {row['theirMs']:.0f} ms, ours {row['ourMs']:.2f} ms "
        f"({row['theirMs'] / row['ourMs']:.0f} x), of which the round trip {row['roundTripMs']:.2f} ms; "
        f"our first {row['firstMs']:.0f} ms" + (f"; the floor {row['floorMs']:.2f} ms" if row["floorMs"] else ""),
    ])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=list(range(101, 109)))
    parser.add_argument("--scenes", nargs="+", choices=SCENES, default=list(SCENES))
    parser.add_argument("--record", type=Path, help="replay Stone Soup's choices from this file, adding any it lacks")
    parser.add_argument("--url", help="a running service; by default the built one is started")
    parser.add_argument("--floor", action="store_true", help="also time a server that decides nothing")
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each scene")
    options = parser.parse_args()
    records = json.loads(options.record.read_text()) if options.record and options.record.exists() else {}

    def recorded(name: str, seed: int) -> Record:
        key = f"{name} {seed}"
        if key not in records:
            records[key] = record_peer(SCENES[name], seed)
            if options.record:
                lines = (f"{json.dumps(key)}: {json.dumps(record)}" for key, record in sorted(records.items()))
                options.record.write_text("{\n" + ",\n".join(lines) + "\n}\n")
        return list(records[key])

    with ExitStack() as stack:
        url = options.url or stack.enter_context(Service(SPARE_THREADS="1")).url
        client = Client(url, timeout=60)
        floor = stack.enter_context(floor_server(url)) if options.floor else None
        for name in options.scenes:
            row = compare(name, options.seeds, client, floor, [recorded(name, seed) for seed in options.seeds])
            print(json.dumps(row) if options.json else report(row), flush=True)


if __name__ == "__main__":
    main()
