#pragma once

#include <memory>
#include <vector>

#include "dense/dense_state.h"
#include "sparse/sparse_state.h"
#include "switch_policy.h"

namespace ketvm {

enum class Simulator { Auto, Dense, Sparse };

// What a store and its copies share. The dense options always have a budget.
struct StoreOptions {
  Simulator simulator = Simulator::Auto;
  DenseOptions dense;
};

// Thrown for what did not fit. It mirrors Shortfall of vm/quantum/memory.ts, where the message is worded.
struct Shortfall {
  bool dense;
  int qubits;
  double terms, bytes, heldByCopies;
};

// One factor of a product of Paulis: X, Z, or with both, Y.
struct PauliFactor {
  int qubit;
  bool x, z;
};

// The native counterpart of Store in vm/quantum/store.ts: a state that is dense or sparse, and changes between the two.
//
// Callers name qubits by wires, and turn those into numbers with qubitOf. A number holds until the next collapse. The
// qubits of one call must be distinct. After any exception the store may only be destroyed.
class Store {
 public:
  static constexpr int kMostWires = 1 << 26;

  explicit Store(std::shared_ptr<const StoreOptions> options);

  const StoreOptions& options() const { return *options_; }
  bool isDense() const { return dense_ != nullptr; }
  int qubitCount() const { return static_cast<int>(wires_.size()); }
  // -1 if the store does not hold the wire.
  int qubitOf(int wire) const { return static_cast<size_t>(wire) < qubits_.size() ? qubits_[wire] : -1; }

  void add(int wire, bool one);
  void apply(const Matrix2& matrix, int target, const Conditions& controls);
  // e^(i·angle·P), for one or more factors.
  void exp(const std::vector<PauliFactor>& factors, double angle, const Conditions& controls);

  double probabilityOfOne(int qubit);
  void collapse(int qubit, bool one);
  // These three give null, with no change, if memory is short.
  std::unique_ptr<Store> split(int qubit, bool one);
  std::unique_ptr<Store> project(const Conditions& outcomes);
  std::unique_ptr<Store> clone();

  // How many amplitudes are held.
  uint64_t size() const;
  // Adds the weight of each joint outcome to `weights`. The first qubit is the high bit of an index.
  void distribution(const std::vector<int>& qubits, double* weights);
  // It may stop counting once past `limit`.
  uint64_t countTerms(uint64_t limit);
  // Writes `count` terms: for each a digit for every one of `qubits`, and a real and an imaginary part.
  void listTerms(const std::vector<int>& qubits, uint64_t count, uint8_t* digits, double* values);

  // What a BufferRefused from one of the methods above means.
  Shortfall explain(const BufferRefused& refusal) const;

 private:
  Store(const Store& other, std::unique_ptr<DenseState> dense, std::unique_ptr<SparseState> sparse);

  MemoryBudget& budget() const { return *options_->dense.budget; }
  bool isAuto() const { return options_->simulator == Simulator::Auto; }
  double negligible() const;
  uint64_t denseBytes(int qubits) const;
  uint64_t ownBytes() const;

  void growDense(bool one);
  void beforeEntangling();
  void beforeBranching();
  void runDeferred();
  // Counts the terms, and goes sparse if that suits a state of so many qubits or, with `mustLeave`, if it fits.
  void considerSparse(int qubits, bool mustLeave);
  // Renumbers the wires as the form does when it loses a qubit.
  void forget(int qubit);

  // First, so that the budget outlives the forms.
  std::shared_ptr<const StoreOptions> options_;
  // Just one of these is set.
  std::unique_ptr<DenseState> dense_;
  std::unique_ptr<SparseState> sparse_;
  std::vector<int> wires_;
  std::vector<int> qubits_;
  SwitchPolicy policy_;
};

}  // namespace ketvm
