# Writes the graphs that write.py describes, as R and its packages igraph and Matrix save them.

library(igraph, warn.conflicts = FALSE)

dir.create("written/r", recursive = TRUE, showWarnings = FALSE)
setwd("written/r")

kite <- make_graph(c(1, 2, 1, 3, 1, 4, 2, 3, 3, 4, 4, 5), directed = FALSE)
cities <- c("Oslo", "San José", "Bonn", "Graz")
edges <- data.frame(
  from = cities[c(1, 2, 2, 3, 4)],
  to = cities[c(2, 1, 3, 4, 1)],
  weight = c(0.5, 0.25, 0.75, 0.125, 1e-05)
)
flow <- graph_from_data_frame(edges, vertices = data.frame(name = cities))
heard <- t(unname(as_adjacency_matrix(flow, attr = "weight", sparse = FALSE)))
w <- heard + diag(1 - rowSums(heard))

write_graph(flow, "flow.gml", format = "gml")
write_graph(flow, "flow.dot", format = "dot")
write_graph(flow, "flow.net", format = "pajek")
write.csv(edges, "flow.csv")
write.csv2(edges, "flow-semicolons.csv")
write.table(edges, "flow.txt")
write.csv(as_edgelist(kite), "kite.csv")
write.table(as_edgelist(kite), "kite.txt")
write.csv(w, "w.csv")
write.table(w, "w.txt")
capture.output(print(w), file = "w-printed.txt")
write.table(as_adjacency_matrix(flow, attr = "weight", sparse = FALSE), "flow-matrix.txt")
invisible(Matrix::writeMM(Matrix::Matrix(w, sparse = TRUE), "w.mtx"))
invisible(Matrix::writeMM(as_adjacency_matrix(kite), "kite.mtx"))
