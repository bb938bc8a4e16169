"""The package as a user gets it: from a wheel, in a new process, and as its notebooks say."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

UNTRACKED = shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints")


def run(*command, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_exported_package_is_what_the_notebooks_say(tmp_path):
    shutil.copytree(ROOT / "nbs", tmp_path / "nbs", ignore=UNTRACKED)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    run(Path(sys.executable).with_name("nbdev-export"), cwd=tmp_path)
    fresh, committed = (
        {p.relative_to(top): p.read_text() for p in (top / "bergm_en").rglob("*.py")}
        for top in (tmp_path, ROOT)
    )
    stale = [str(path) for path in fresh.keys() | committed.keys() if fresh.get(path) != committed.get(path)]
    assert not stale, "edit the notebooks, then run `make export`"


def test_each_part_imports_only_from_those_above_it():
    order = ["network", "model", "engine", "priors", "inference", "results", "studies"]
    for k, part in enumerate(order):
        for path in (ROOT / "bergm_en" / part).glob("*.py"):
            text = path.read_text()
            assert not [
                later for later in order[k + 1 :] if f"from ..{later}" in text or f"bergm_en.{later}" in text
            ], path


def test_importing_leaves_the_heavy_libraries_alone():
    loaded = run(sys.executable, "-c", "import sys, bergm_en.cli; print(*sys.modules)").split()
    assert not {"matplotlib", "networkx", "arviz", "xarray", "scipy.optimize", "scipy.stats", "joblib"} & set(
        loaded
    )


@pytest.mark.skipif(
    not os.environ.get("BERGM_EN_TEST_INSTALL"),
    reason="downloads the dependencies; set BERGM_EN_TEST_INSTALL=1",
)
@pytest.mark.parametrize("source", os.environ.get("BERGM_EN_TEST_SOURCES", "wheel").split())
def test_an_installation_without_extras_fits_a_users_files(source, tmp_path):
    if source == "wheel":
        shutil.copytree(ROOT / "bergm_en", tmp_path / "source" / "bergm_en", ignore=UNTRACKED)
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, tmp_path / "source")
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, tmp_path / "source")
    run(sys.executable, "-m", "venv", tmp_path / "env")
    programs, package = tmp_path / "env" / "bin", next(tmp_path.glob("*.whl"), f"git+{ROOT.as_uri()}")
    run(programs / "pip", "install", "--no-compile", "-c", ROOT / "constraints.txt", package)
    (tmp_path / "ties.csv").write_text(
        "from,to\n" + "".join(f"p{k},p{(k + step) % 12}\n" for k in range(12) for step in (1, 3))
    )
    (tmp_path / "people.csv").write_text("id,team\n" + "".join(f"p{k},{'ab'[k // 6]}\n" for k in range(12)))
    options = (
        "--nodes",
        "people.csv",
        "--formula",
        "edges + nodematch('team') + kstar(2)",
        "--seed",
        1,
        "--out",
        "results",
    )
    assert "nodematch.team" in run(programs / "bergm-en", "fit", "ties.csv", *options, cwd=tmp_path)
    assert {path.name for path in (tmp_path / "results").iterdir()} == {
        "summary.csv",
        "fit.nc",
        "report.html",
    }
    assert len(list((tmp_path / "env").rglob("bergm_en/settings.ini"))) >= 1
