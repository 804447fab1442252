"""Runs the benchmarks that are named, or all, each in a process of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

NAMES = sorted(
    path.stem
    for path in Path(__file__).parent.glob("[a-z]*.py")
    if "\ndef run(" in path.read_text(encoding="utf-8")
)


def main(names):
    if unknown := set(names) - set(NAMES):
        return f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(NAMES)}."
    screen = []
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        if shutil.which("xvfb-run"):
            screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1366x768x24"]
        else:
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
    status = 0
    for name in names or NAMES:
        print(f"\n{name}", flush=True)
        script = f"from tests.benchmarks.{name} import run; run()"
        status |= subprocess.run([*screen, sys.executable, "-c", script]).returncode
    return status


sys.exit(main(sys.argv[1:]))
