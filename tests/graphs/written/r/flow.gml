Creator "igraph version 1.3.4.9022 Thu Dec 24 23:22:24 2026"
Version 1
graph
[
  directed 1
  node
  [
    id 0
    name "Oslo"
  ]
  node
  [
    id 1
    name "San José"
  ]
  node
  [
    id 2
    name "Bonn"
  ]
  node
  [
    id 3
    name "Graz"
  ]
  edge
  [
    source 0
    target 1
    weight 0.5
  ]
  edge
  [
    source 1
    target 0
    weight 0.25
  ]
  edge
  [
    source 1
    target 2
    weight 0.75
  ]
  edge
  [
    source 2
    target 3
    weight 0.125
  ]
  edge
  [
    source 3
    target 0
    weight 1e-05
  ]
]
