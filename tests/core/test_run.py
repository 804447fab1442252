"""run.py's decisions, with the programs that it would call replaced by a list."""

import ast
import sys
from pathlib import Path

import pytest

import run

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks libraries")


@pytest.fixture
def calls(monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(
        run, "call", lambda *command, **_: calls.append(list(map(str, command))) or 0
    )
    monkeypatch.setattr(run, "succeeds", lambda program, *_: program != "sudo")
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(run.os, "environ", dict(run.os.environ))
    return calls


def lack_cursor_library(monkeypatch, manager, *, root):
    monkeypatch.setattr(run, "loads", lambda name: name != "libxcb-cursor.so.0")
    monkeypatch.setattr(run.shutil, "which", lambda name: name == manager)
    monkeypatch.setattr(run, "is_root", lambda: root)
    monkeypatch.setattr(run, "has_display", lambda: True)


@linux
@pytest.mark.parametrize(
    ("manager", "package"),
    [
        ("apt-get", "libxcb-cursor0"),
        ("dnf", "libxcb-cursor.so.0()(64bit)"),
        ("pacman", "xcb-util-cursor"),
    ],
)
def test_root_installs_a_lacking_library_and_says_so(calls, monkeypatch, capsys, manager, package):
    lack_cursor_library(monkeypatch, manager, root=True)
    assert run.main([]) == 0
    assert any(call[0] == manager and package in call for call in calls)
    assert package in capsys.readouterr().out
    assert calls[-1][1:] == ["-m", "hsgui"]


@linux
def test_without_the_right_the_exact_command_is_printed(calls, monkeypatch, capsys):
    lack_cursor_library(monkeypatch, "apt-get", root=False)
    assert run.main([]) == 1
    [line] = [line for line in capsys.readouterr().out.splitlines() if line.startswith("sudo")]
    assert "sudo apt-get install" in line
    assert line.endswith(" libxcb-cursor0")
    assert not any("apt-get" in call or "hsgui" in call for call in calls)


def test_without_a_display_the_example_and_a_week_are_printed(calls, monkeypatch, capsys):
    monkeypatch.setattr(run, "has_display", lambda: False)
    assert run.main([]) == 0
    solve, roster = calls[-2:]
    assert (solve[1], roster[1], roster[-2:]) == ("solve", "roster", ["--days", "7"])
    assert Path(solve[2]).is_file()
    assert "no display" in capsys.readouterr().out


def test_nothing_is_installed_twice(calls):
    for extra in ("", "", "dev", "build", ""):
        run.set_up(extra)
    assert [call[-1] for call in calls] == [".", ".[dev]"]


def test_a_failed_installation_is_tried_again(calls, monkeypatch):
    with monkeypatch.context() as offline:
        offline.setattr(run, "call", lambda *_, **__: 1)
        with pytest.raises(SystemExit, match="installation failed"):
            run.set_up()
    run.set_up()
    assert len(calls) == 1


def test_an_old_python_can_parse_the_script_and_needs_no_package_for_it():
    tree = ast.parse(Path(run.__file__).read_bytes(), feature_version=(3, 8))
    modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    modules += [node.names[0].name for node in ast.walk(tree) if isinstance(node, ast.Import)]
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names
