"""Reference values, and small helpers that several test files use."""

import json
import subprocess
from pathlib import Path

import numpy as np

import bergm_en as be
from bergm_en.inference.convergence import combined_size, effective_size
from bergm_en.studies.harness import quiet_fit

__all__ = ["MAGNOLIA", "ROOT", "SHORT", "monte_carlo_errors", "quiet_fit", "reference", "run", "says"]

ROOT = Path(__file__).resolve().parents[1]
MAGNOLIA = "edges + nodematch('Grade') + gwesp(0.5, fixed=TRUE)"
SHORT = be.Exchange(chains=4, burn_in=20, draws=100, aux_steps=200, window=30)


def reference(name):
    return json.loads((ROOT / "tests" / "reference" / f"{name}.json").read_text())


def run(*command, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def says(fit, words):
    return any(words in problem for problem in fit.problems)


def monte_carlo_errors(values, truth, likelihood_ess=None):
    """How far the means of `values` (chains, draws, columns) are from `truth`, in their standard errors."""
    sizes = combined_size(effective_size(values), None if likelihood_ess is None else likelihood_ess.min())
    return abs(values.mean((0, 1)) - truth) / values.std((0, 1)) * np.sqrt(sizes)
