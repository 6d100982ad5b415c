"""One `Device` for each GPU in a process."""

import os
from functools import cache

from .availability import simulated
from .device import Device
from .simulator import SimulatedDevice


@cache
def open_device(number: int) -> Device:
    return SimulatedDevice(number) if simulated() else Device(number)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=open_device.cache_clear)
