"""Outside programs that some tests need."""

import os
import shutil

import pytest


def require(program):
    """The program's path. Without it the test is skipped, or fails where .ci/run runs it."""
    if path := shutil.which(program):
        return path
    give_up = pytest.fail if os.environ.get("HSGUI_REQUIRE_PROGRAMS") else pytest.skip
    return give_up(f"{program} is not installed")
