"""What the measures of time and memory share."""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any


def seconds_of(action: Callable[[], Any]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def fastest(action: Callable[[], Any], repeats: int) -> float:
    return min(seconds_of(action) for _ in range(repeats))


def in_fresh_process(code: str) -> dict[str, Any]:
    """The dict `figures` that some code makes, with its process's peak memory in `megabytes`. It needs Linux."""
    code = f"import gputss, json, time\n{code}\nprint(json.dumps(figures))\nprint(open('/proc/self/status').read())"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    figures, _, status = output.rpartition("\nName:")
    megabytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6
    return json.loads(figures.splitlines()[-1]) | {"megabytes": megabytes}
