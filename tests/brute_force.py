"""Statistics straight from their definitions on an adjacency matrix. Nothing here uses the package."""

import numpy as np
from scipy.special import comb


def geometric(k, decay):
    return np.exp(decay) * (1 - (1 - np.exp(-decay)) ** k)


def brute_force(a, directed, x, g, w):
    """Formula text and values, for ties `a`, a numeric attribute, codes 0 to 2, and a dyadic covariate."""
    n = len(a)
    dyads = ~np.eye(n, dtype=bool) if directed else np.triu(np.ones((n, n), bool), 1)
    i, j = np.nonzero(dyads & (a > 0))
    out, into, two = a.sum(1), a.sum(0), a @ a
    pairs = [(p, q) for q in range(3) for p in range(3 if directed else q + 1)][1:]
    low, high = (g[i], g[j]) if directed else (np.minimum(g[i], g[j]), np.maximum(g[i], g[j]))
    terms = {
        "edges": len(i),
        "nodecov('x')": (x[i] + x[j]).sum(),
        "absdiff('x')": abs(x[i] - x[j]).sum(),
        "absdiff('x', pow=2)": ((x[i] - x[j]) ** 2).sum(),
        "absdiff('x', pow=0.5)": (abs(x[i] - x[j]) ** 0.5).sum(),
        "nodefactor('g')": [(g[i] == k).sum() + (g[j] == k).sum() for k in (1, 2)],
        "nodematch('g')": (g[i] == g[j]).sum(),
        "nodematch('g', diff=TRUE)": [((g[i] == k) & (g[j] == k)).sum() for k in range(3)],
        "nodemix('g')": [((low == p) & (high == q)).sum() for p, q in pairs],
        "edgecov('w')": w[i, j].sum(),
        "isolates": (out + into == 0).sum(),
        "twopath": two[dyads].sum(),
        "transitiveties": (two[i, j] > 0).sum(),
        "cyclicalties": (two[j, i] > 0).sum(),
    }
    for prefix, degrees in ({"i": into, "o": out} if directed else {"": out}).items():
        terms[f"{prefix}degree(0:3)"] = [(degrees == k).sum() for k in range(4)]
        terms[f"{prefix or 'k'}star(1:3)"] = [comb(degrees, k).sum() for k in (1, 2, 3)]
        terms[f"gw{prefix}degree(0.8, fixed=TRUE)"] = geometric(degrees, 0.8).sum()
        terms[f"gw{prefix}degree(0.4, TRUE, 'g')"] = np.bincount(g, geometric(degrees, 0.4))
        terms[f"{prefix}degrange(1, 3)"] = ((degrees >= 1) & (degrees < 3)).sum()
    types = {"OTP": two, "ITP": two.T, "OSP": a @ a.T, "ISP": a.T @ a} if directed else {"OTP": two}
    for name, partners in types.items():
        for stem, counts in {
            "esp": partners[i, j],
            "dsp": partners[dyads],
            "nsp": partners[dyads & (a == 0)],
        }.items():
            histogram = np.bincount(counts.astype(int), minlength=3)
            terms[f"{stem}(0:2, type='{name}')"] = histogram[:3]
            terms[f"gw{stem}(0.5, fixed=TRUE, type='{name}')"] = histogram @ geometric(
                np.arange(len(histogram)), 0.5
            )
    cycles, mutual = (two * a.T).sum(), (a * a.T).sum() / 2
    if directed:
        terms |= {
            "mutual": mutual,
            "asymmetric": (a != a.T).sum() / 2,
            "ttriple": (two * a).sum(),
            "ctriple": cycles / 3,
            "triangle": (two * a).sum() + cycles / 3,
            "cycle(2:3)": [mutual, cycles / 3],
            "nodeicov('x')": x[j].sum(),
            "nodeocov('x')": x[i].sum(),
            "nodeifactor('g')": [(g[j] == k).sum() for k in (1, 2)],
            "nodeofactor('g')": [(g[i] == k).sum() for k in (1, 2)],
            "sender(nodes=1:2)": out[:2],
            "receiver(nodes=2:3)": into[1:3],
        }
    else:
        squares = ((two**2).sum() - 2 * (out**2).sum() + out.sum()) / 8
        terms |= {
            "triangle": cycles / 6,
            "cycle(3:4)": [cycles / 6, squares],
            "concurrent": (out >= 2).sum(),
            "sociality(nodes=1:2)": out[:2],
        }
    return {text: np.atleast_1d(values).astype(float) for text, values in terms.items()}
