#pragma once

#include <cstddef>
#include <vector>

namespace ketvm {

// One factor of a product of Paulis: X, Z, or with both, Y.
struct PauliFactor {
  int wire;
  bool x, z;
};

// Products of Paulis, each with a real coefficient. Product k has the factors from starts[k] to before starts[k + 1].
struct PauliProducts {
  std::vector<PauliFactor> factors;
  std::vector<size_t> starts{0};
  std::vector<double> coefficients;

  size_t size() const { return coefficients.size(); }

  // Makes a product of the factors that were added since the last one.
  void endProduct(double coefficient) {
    starts.push_back(factors.size());
    coefficients.push_back(coefficient);
  }

  template <typename Visit>
  void forEachFactor(size_t product, Visit visit) const {
    for (size_t i = starts[product]; i < starts[product + 1]; ++i) visit(factors[i]);
  }
};

}  // namespace ketvm
