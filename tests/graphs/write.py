"""Writes two small graphs as NetworkX, igraph, pandas, NumPy and SciPy save them.

Run `python write.py` and `Rscript write.R` in this folder, with `pip install networkx igraph pandas scipy pydot`.
A file's name says which graph it holds, and `crate/core/tests/core/graphs/written.rs` reads them all:

- `kite`: five nodes with the two-way links 1-2, 1-3, 1-4, 2-3, 3-4 and 4-5, and no weights.
- `flow`: Oslo, San José, Bonn and Graz, with the one-way links and the weights of `FLOW`.
- `arrows`: the links of `flow`, in a format that holds no weights.
- `w`: the weight matrix of `flow`, in which row i hears column j.
"""

from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

NAMES = ["Oslo", "San José", "Bonn", "Graz"]
FLOW = [(0, 1, 0.5), (1, 0, 0.25), (1, 2, 0.75), (2, 3, 0.125), (3, 0, 1e-05)]

kite = nx.empty_graph(5)
kite.add_edges_from([(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (3, 4)])
numbered_flow = nx.empty_graph(4, nx.DiGraph)
numbered_flow.add_weighted_edges_from(FLOW)
flow = nx.relabel_nodes(numbered_flow, dict(enumerate(NAMES)))
heard = nx.to_numpy_array(flow).T
w = heard + np.diag(1 - heard.sum(axis=1))


def path(tool: str, name: str) -> str:
    folder = Path("written", tool)
    folder.mkdir(parents=True, exist_ok=True)
    return str(folder / name)


for name, graph in {"kite": kite, "flow": flow}.items():
    nx.write_gml(graph, path("networkx", f"{name}.gml"))
    nx.write_pajek(graph, path("networkx", f"{name}.net"))
    nx.write_graphml(graph, path("networkx", f"{name}.graphml"))
    nx.nx_pydot.write_dot(graph, path("networkx", f"{name}.dot"))
    gap = " " if graph is kite else ","
    nx.write_edgelist(graph, path("networkx", f"{name}.edgelist"), delimiter=gap)
    nx.write_multiline_adjlist(graph, path("networkx", f"{name}.multiline"), delimiter=gap)
    nx.to_pandas_edgelist(graph).to_csv(path("pandas", f"{name}-edges.csv"))
    nx.to_pandas_adjacency(graph).to_csv(path("pandas", f"{name}-matrix.csv"))
    scipy.io.mmwrite(path("scipy", f"{name}-sparse.mtx"), nx.to_scipy_sparse_array(graph))
    scipy.io.mmwrite(path("scipy", f"{name}-dense.mtx"), nx.to_numpy_array(graph))

nx.write_adjlist(kite, path("networkx", "kite.adjlist"))
nx.write_adjlist(numbered_flow, path("networkx", "arrows.adjlist"))
nx.write_weighted_edgelist(numbered_flow, path("networkx", "flow.weighted"))
on_grid = nx.relabel_nodes(kite, {node: divmod(node, 3) for node in kite})
nx.write_edgelist(on_grid, path("networkx", "kite-tuples.edgelist"))
nx.write_adjlist(on_grid, path("networkx", "kite-tuples.adjlist"))
nx.write_multiline_adjlist(on_grid, path("networkx", "kite-tuples.multiline"))
Path(path("networkx", "flow-printed.txt")).write_text(f"{flow.edges(data=True)}\n", encoding="utf-8")
nx.write_gexf(kite, path("networkx", "refused.gexf"))
nx.write_graph6(kite, path("networkx", "refused.g6"), header=False)
nx.write_sparse6(kite, path("networkx", "refused.s6"))

pd.DataFrame(kite.edges).to_csv(path("pandas", "kite-unnamed.csv"))
pd.DataFrame(FLOW).to_csv(path("pandas", "flow-unnamed.csv"))
pd.DataFrame(FLOW).to_csv(path("pandas", "flow-headless.csv"), header=False)
pd.DataFrame(w).to_csv(path("pandas", "w.csv"))
pd.DataFrame(w).to_csv(path("pandas", "w-no-index.csv"), index=False)
nx.to_pandas_adjacency(kite).astype(bool).to_csv(path("pandas", "kite-truths.csv"))

np.savetxt(path("numpy", "w.txt"), w)
np.savetxt(path("numpy", "kite-laplacian.txt"), nx.laplacian_matrix(kite).toarray(), fmt="%d")
Path(path("numpy", "w-repr.txt")).write_text(f"{w!r}\n")
Path(path("numpy", "kite-printed.txt")).write_text(f"{nx.to_numpy_array(kite)}\n")
scipy.io.mmwrite(path("scipy", "w-sparse.mtx"), scipy.sparse.coo_array(w))
scipy.io.mmwrite(path("scipy", "w-dense.mtx"), w)
scipy.io.mmwrite(path("scipy", "kite-pattern.mtx"), nx.to_scipy_sparse_array(kite), field="pattern")

plain = igraph.Graph(list(kite.edges))
weighted = igraph.Graph([edge[:2] for edge in FLOW], directed=True, vertex_attrs={"name": NAMES})
weighted.es["weight"] = [edge[2] for edge in FLOW]
for name, graph in {"kite": plain, "flow": weighted}.items():
    graph.write_gml(path("igraph", f"{name}.gml"))
    graph.write_dot(path("igraph", f"{name}.dot"))
    graph.write_pajek(path("igraph", f"{name}.net"))
    graph.write_graphml(path("igraph", f"{name}.graphml"))
plain.write_edgelist(path("igraph", "kite.edges"))
plain.write_adjacency(path("igraph", "kite.adjacency"))
weighted.write_dimacs(path("igraph", "flow.dimacs"), source=0, target=3, capacity="weight")
weighted.write_ncol(path("igraph", "flow.ncol"), names=None)
plain.write_leda(path("igraph", "refused.gw"), names=None, weights=None)
plain.es["weight"] = [2] * plain.ecount()
plain.write_lgl(path("igraph", "refused.lgl"), names=None)
