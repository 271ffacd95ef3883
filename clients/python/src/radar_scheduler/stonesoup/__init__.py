"""A sensor manager that asks the service where to point, and a tracker's wrapper. Both need `stonesoup`."""

from .manager import RadarSchedulerManager
from .radars import UnsupportedSensor
from .simulator import serve_tracker

__all__ = ["RadarSchedulerManager", "UnsupportedSensor", "serve_tracker"]
