-- rejected: `turn'spec` needs `Eq Side`
data Side = L | R

turn'spec, turn :: Side -> Side
turn'spec L = R
turn'spec R = L
turn = turn'spec
