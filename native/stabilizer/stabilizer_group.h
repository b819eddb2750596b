// Compares states by their stabilizer groups.
//
// A product of wires' Xs and Zs is a stabilizer if its image is trivial. Gaussian elimination over the tableau's rows,
// in order, finds for each row either a new pivot, or the one product of it and earlier pivots that is a stabilizer.
// These generators depend on the group alone. Each has a row that no other has, so a Pauli on that wire flips its sign.
#pragma once

#include "dense_part.h"
#include "tableau.h"

namespace ketvm::stabilizer {

// A hash of the group, to which a wire in |0⟩ adds nothing. The signs, if it covers them, are those of lane 0.
uint64_t signatureOf(const Tableau& tableau, bool withSigns);

// If two tableaux of one size have the same group up to signs, rewrites the other's frames and vectors so that they
// go with our tableau. No rotation may be waiting in either.
bool align(const Tableau& tableau, const Tableau& other, DensePart& otherDense);

}  // namespace ketvm::stabilizer
