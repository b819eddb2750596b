// Sums of Pauli products on a state vector: the mean of each term, and the image of the state under the whole sum.
//
// A product with y Ys has (-i)^y · (-1)^(parity of i & z) in row i and column i ^ x. Products that share x pair the
// same amplitudes and differ only in signs, so one pass serves them all: a Walsh-Hadamard transform over the bits in
// which their z differ gives every pattern of signs at once. Groups whose x fit one block then share a trip through
// memory.
#pragma once

#include <cstddef>
#include <vector>

#include "workspace.h"

namespace ketvm::dense {

// Multiplies each term's value by its mean, in a vector of this squared norm. The masks name bits of the index.
void takeMeans(Workspace& workspace, const std::byte* data, int bits, double weight, std::vector<PauliTerm>& terms);

// Adds the sum's image of the half of the vector in which a bit does not read as `half` says, to the half where it
// does.
void addImage(Workspace& workspace, std::byte* data, int bits, const std::vector<PauliTerm>& terms, Controls half);

}  // namespace ketvm::dense
