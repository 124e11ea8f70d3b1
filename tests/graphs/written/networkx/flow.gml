graph [
  directed 1
  node [
    id 0
    label "Oslo"
  ]
  node [
    id 1
    label "San Jos&#233;"
  ]
  node [
    id 2
    label "Bonn"
  ]
  node [
    id 3
    label "Graz"
  ]
  edge [
    source 0
    target 1
    weight 0.5
  ]
  edge [
    source 1
    target 0
    weight 0.25
  ]
  edge [
    source 1
    target 2
    weight 0.75
  ]
  edge [
    source 2
    target 3
    weight 0.125
  ]
  edge [
    source 3
    target 0
    weight 1.E-05
  ]
]
