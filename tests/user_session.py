"""What a user does after installing, run by `test_environments.py` in a folder that holds a finished fit."""

import sys
from pathlib import Path

import joblib
import networkx as nx
import numpy as np
import pandas as pd

import bergm_en as be

TESTS = Path(__file__).parent


def read_other_formats(network):
    ties = pd.read_csv("ties.csv")
    ties.to_excel("ties.xlsx", index=False)
    graph = nx.from_pandas_edgelist(ties, "from", "to")
    for suffix in ("graphml", "gml", "gexf"):
        getattr(nx, f"write_{suffix}")(graph, f"ties.{suffix}")
    nx.to_pandas_adjacency(graph, dtype=int).to_csv("matrix.csv")
    for name in ("ties.xlsx", "ties.graphml", "ties.gml", "ties.gexf", "matrix.csv"):
        assert nx.utils.edges_equal(be.read_network(name).to_networkx().edges, network.to_networkx().edges), (
            name
        )
    for name, size in {
        "workspace_with_glm.RData": (4, 3),
        "igraph.rds": (4, 4),
        "single_percent.mtx": (20, 5),
    }.items():
        read = be.read_network(TESTS / "cases" / name)
        assert (read.n_nodes, read.n_edges) == size, name


def use_a_stored_fit(fit):
    np.testing.assert_allclose(fit.summary()["mean"], pd.read_csv("results/summary.csv")["mean"], rtol=1e-4)
    fit.save("again.nc")
    assert np.array_equal(be.load_fit("again.nc").draws, fit.draws)
    assert be.load_fit(TESTS / "data" / "fit_v1.nc").draws.size
    for plot in (fit.plot_trace, fit.plot_coefficients, fit.gof(10).plot):
        plot().savefig("plot.png")
    assert "arviz" not in sys.modules


def hand_over_to_arviz(fit):
    data = fit.to_arviz()
    import arviz

    assert type(data) is type(arviz.from_netcdf("results/fit.nc"))
    theirs = arviz.summary(data, round_to="none")
    np.testing.assert_allclose(
        theirs[["mean", "ess_bulk", "r_hat"]].astype(float),
        fit.summary()[["mean", "ess", "r_hat"]],
        rtol=1e-6,
    )
    arviz.plot_trace(data)
    arviz.plot_forest(data)


def fit_an_own_term_in_another_process(network):
    @be.term
    def ends(net):
        return be.Term("ends", be.primitives.Degrees(np.arange(net.n_nodes)))

    options = {"seed": 1, "progress": False, "check": False, "checkpoint": "checkpoint.nc"}
    (fit,) = joblib.Parallel(2)([joblib.delayed(be.fit)(network, "ends", prior=be.Normal(), **options)])
    # Each tie has two ends, so twice the coefficient is the log odds of a tie: 24 of 66 pairs.
    assert abs(2 * fit.draws.mean() - np.log(24 / 42)) < 0.1


if __name__ == "__main__":
    assert Path(be.__file__).is_relative_to(sys.prefix), "this is not the installed package"
    stored = be.load_fit("results/fit.nc")
    read_other_formats(stored.network)
    use_a_stored_fit(stored)
    hand_over_to_arviz(stored)
    fit_an_own_term_in_another_process(stored.network)
