"""One `Device` for each GPU in a process."""

import os
import warnings
from functools import cache

from .availability import simulated
from .device import Device
from .simulator import SimulatedDevice


@cache
def open_device(number: int) -> Device:
    # Small launches, such as the self-check's, are meant; and the generator's arithmetic is meant to wrap around.
    warnings.filterwarnings("ignore", message=".*Grid size .* under-utilization")
    warnings.filterwarnings("ignore", message="overflow encountered", module="gputss.kernels.rng")
    return SimulatedDevice(number) if simulated() else Device(number)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=open_device.cache_clear)
