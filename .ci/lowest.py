"""Print the lowest declared version of each dependency, as constraints for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
for requirement in set(project["dependencies"]).union(*project["optional-dependencies"].values()):
    if lowest := re.fullmatch(r"([\w-]+)(?:\[.*\])?>=([\d.]+).*", requirement):
        print(f"{lowest[1]}=={lowest[2]}")
