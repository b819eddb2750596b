// Trotter steps of a Heisenberg model in a field, on a square lattice that wraps around.
operation Main(side : Int, steps : Int) : Unit {
    use sites = Qubit[side * side];
    for step in 1..steps {
        for site in sites { Rx(0.07, site); }
        for axis in [PauliX, PauliY, PauliZ] {
            for row in 0..side - 1 {
                for column in 0..side - 1 {
                    let site = sites[row * side + column];
                    Exp([axis, axis], 0.05, [site, sites[row * side + (column + 1) % side]]);
                    Exp([axis, axis], 0.05, [site, sites[(row + 1) % side * side + column]]);
                }
            }
        }
    }
}
