"""A Stone Soup sensor manager that asks the service where to point. It needs the package `stonesoup`."""

from .manager import RadarSchedulerManager
from .radars import UnsupportedSensor

__all__ = ["RadarSchedulerManager", "UnsupportedSensor"]
