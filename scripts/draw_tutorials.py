"""Run the tutorials, or those named, and keep the pictures that they show."""

import re
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests" / "support"))
from page_examples import run_examples  # noqa: E402


def main(pages: list[Path]) -> None:
    for page in pages:
        with tempfile.TemporaryDirectory() as folder:
            print(run_examples(text := page.read_text("utf-8"), folder))
            for picture in re.findall(r"!\[.*\]\((.*)\)", text):
                shutil.copy(Path(folder, picture), page.parent)


if __name__ == "__main__":
    main([*map(Path, sys.argv[1:])] or sorted(ROOT.glob("docs/tutorials/*.md")))
