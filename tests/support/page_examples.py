"""Running the examples on a page of the manual, in their order."""

import os
import re
import subprocess
import sys
from itertools import groupby
from pathlib import Path

BLOCK = re.compile(r'(<!-- not run -->\n)?```(python|sh)(?: title="(.+)")?\n((?s:.*?))```')


def run_examples(text, folder):
    """A block with a title is saved under that name. Blocks of one language in a row share their variables."""
    blocks = []
    for is_left_out, language, title, code in BLOCK.findall(text):
        if title:
            Path(folder, title).write_text(code)
        elif not is_left_out:
            blocks.append((language, code))
    environment = os.environ | {"PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])}
    printed = ""
    for language, row in groupby(blocks, key=lambda block: block[0]):
        script = Path(folder, "page_examples.txt")
        script.write_text("\n".join(code for _, code in row))
        command = [sys.executable, script] if language == "python" else ["bash", "-e", script]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        printed += done.stdout
    return printed
