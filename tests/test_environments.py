"""The package in new environments, at both ends of its declared range of dependencies."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version
from support import ROOT, run

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
OLDEST_PYTHON = Version(PROJECT["requires-python"].removeprefix(">=")).release
SOURCES = os.environ.get("BERGM_EN_TEST_SOURCES", "wheel").split()
# Nothing may lead a new environment back to the checkout, or to kernels that were compiled elsewhere.
APART = {
    name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "NUMBA_CACHE_DIR")
} | {"MPLBACKEND": "Agg"}

downloads = pytest.mark.skipif(
    not os.environ.get("BERGM_EN_TEST_INSTALL"),
    reason="downloads the dependencies; set BERGM_EN_TEST_INSTALL=1",
)


def lowest_versions():
    return {
        needed.name: bound.version
        for needed in map(Requirement, PROJECT["dependencies"])
        for bound in needed.specifier
        if bound.operator == ">="
    }


def pythons():
    """This machine's released CPythons on the path or under pyenv, by minor version, newest first."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    paths = [path for folder in folders if folder.name != "shims" for path in folder.glob("python3.*")]
    found = {sys.version_info[:2]: Path(sys.executable)}
    for path in paths:
        if (name := re.fullmatch(r"python3\.(\d+)", path.name)) and (3, int(name[1])) >= OLDEST_PYTHON:
            usable = "import sys, ensurepip; assert sys.version_info.releaselevel == 'final'"
            if not subprocess.run([path, "-c", usable], capture_output=True).returncode:
                found.setdefault((3, int(name[1])), path)
    return dict(sorted(found.items(), reverse=True))


@pytest.fixture
def wheel(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "bergm_en", source / "bergm_en", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source, env=APART)
    return next(tmp_path.glob("*.whl"))


def new_environment(python, folder):
    """Makes `folder/env`, and returns its command for installing."""
    run(python, "-m", "venv", "--clear", folder / "env", env=APART)
    return folder / "env" / "bin" / "pip", "install", "--no-compile", "--only-binary", ":all:"


def installed(folder):
    lines = run(folder / "env" / "bin" / "pip", "list", "--format", "freeze", env=APART).split()
    return {name.lower(): Version(version) for name, version in (line.split("==") for line in lines)}


def use(folder):
    """Fit a user's files from the command line, then go on in Python."""
    programs, where = folder / "env" / "bin", {"cwd": folder, "env": APART}
    ties = "".join(f"p{k},p{(k + step) % 12}\n" for k in range(12) for step in (1, 3))
    (folder / "ties.csv").write_text("from,to\n" + ties)
    (folder / "people.csv").write_text("id,team\n" + "".join(f"p{k},{'ab'[k // 6]}\n" for k in range(12)))
    formula = "edges + nodematch('team') + kstar(2)"
    options = ["--nodes", "people.csv", "--formula", formula, "--seed", 1, "--out", "results"]
    assert "nodematch.team" in run(programs / "bergm-en", "fit", "ties.csv", *options, **where)
    assert {path.name for path in (folder / "results").iterdir()} == {"summary.csv", "fit.nc", "report.html"}
    assert list((folder / "env").rglob("bergm_en/settings.ini"))
    run(programs / "python", ROOT / "tests" / "user_session.py", **where)


def test_every_dependency_has_a_lowest_version_and_a_tested_one():
    lines = (ROOT / "constraints.txt").read_text().lower().splitlines()
    pinned = dict(line.split("==") for line in lines if "==" in line)
    for needed in map(Requirement, PROJECT["dependencies"]):
        assert needed.name in lowest_versions() and pinned[needed.name] in needed.specifier, needed


@downloads
def test_the_lowest_declared_versions_work(wheel, tmp_path):
    found, lowest = pythons(), lowest_versions()
    if OLDEST_PYTHON not in found:
        pytest.skip(f"the lowest versions need Python {PROJECT['requires-python'].removeprefix('>=')}")
    pins = [f"{name}=={version}" for name, version in lowest.items()]
    run(*new_environment(found[OLDEST_PYTHON], tmp_path), wheel, *pins, env=APART)
    assert installed(tmp_path).items() >= {name: Version(version) for name, version in lowest.items()}.items()
    use(tmp_path)


@downloads
def test_the_newest_versions_work_on_the_newest_python(wheel, tmp_path):
    for version, python in pythons().items():
        if version > OLDEST_PYTHON:
            install = new_environment(python, tmp_path)
            # Wheels of these two come months after a new Python. ArviZ goes in first, to see that it stays.
            if not subprocess.run([*install, "numba", "h5py", "arviz"], env=APART).returncode:
                break
    else:
        pytest.skip("no Python newer than the oldest supported is here, with wheels of numba and h5py")
    before = installed(tmp_path)
    run(*install, wheel, env=APART)
    print(f"Python {version}:", *(f"{name} {found}" for name, found in installed(tmp_path).items()))
    assert before["arviz"].major >= 1 and installed(tmp_path).items() >= before.items()
    use(tmp_path)


@downloads
@pytest.mark.skipif("git" not in SOURCES, reason="compiles once more; set BERGM_EN_TEST_SOURCES=git")
def test_an_installation_from_git_works(tmp_path):
    pip, install, *_ = new_environment(sys.executable, tmp_path)
    run(pip, install, "-c", ROOT / "constraints.txt", f"git+{ROOT.as_uri()}", env=APART)
    use(tmp_path)
