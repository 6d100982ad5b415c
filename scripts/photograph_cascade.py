"""The README's picture: a page of the cascade on the built-in graph, in Chromium."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import gputss


def main(picture: str) -> None:
    result = gputss.solve(gputss.Problem("example", max_rounds=12), iterations=20, threads=1)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        gputss.write_cascade("example", result.target_set, path := Path(folder, "cascade.html"))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 960})
        page.goto(path.as_uri())
        page.locator("#round").fill("5")
        page.locator("#dots .new").first.hover(force=True)
        page.screenshot(path=picture)


if __name__ == "__main__":
    main(sys.argv[1])
