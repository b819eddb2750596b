#pragma once

#include <memory>
#include <vector>

#include "dense/dense_state.h"
#include "pauli_products.h"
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

// A wire and the value that it must read.
struct Reading {
  int wire;
  bool one;
};
using Readings = std::vector<Reading>;

// The native counterpart of Store in vm/quantum/store.ts: a state that is dense or sparse, and changes between the two.
//
// As it goes dense it parks the wires that read the same in every term, such as clean ancillas: they stay out of the
// vector until a gate needs them. The wires of one call must be held and distinct. After any exception the store may
// only be destroyed.
class Store {
 public:
  static constexpr int kMostWires = 1 << 26;

  explicit Store(std::shared_ptr<const StoreOptions> options);

  const StoreOptions& options() const { return *options_; }
  bool isDense() const { return dense_ != nullptr; }
  // Above every wire that is held.
  int wireBound() const { return static_cast<int>(places_.size()); }
  bool holds(int wire) const { return wire < wireBound() && places_[wire] != kAbsent; }

  // `coming` is a hint: so many more wires will be added before a gate branches.
  void add(int wire, bool one, int coming);
  void apply(const Matrix2& matrix, int wire, const Readings& controls);
  // e^(i·angle·P), for one or more factors.
  void exp(const std::vector<PauliFactor>& factors, double angle, const Readings& controls);
  // Multiplies by a factor from 0 to 1 the part in which one or more outcomes hold, and normalises.
  void damp(double factor, const Readings& outcomes);

  double probabilityOf(int wire, bool one);
  double probabilityOfOne(int wire) { return probabilityOf(wire, true); }
  void collapse(int wire, bool one);
  // These three give null, with no change, if memory is short.
  std::unique_ptr<Store> split(int wire, bool one);
  std::unique_ptr<Store> project(const Readings& outcomes);
  std::unique_ptr<Store> clone();

  // The mean of each product, times its coefficient.
  std::vector<double> means(const PauliProducts& products);
  // For a selector in |0⟩ and the sum H, makes |0⟩|ψ⟩ + |1⟩H|ψ⟩. Returns its squared norm, and normalises it.
  double attachSum(const PauliProducts& products, int selector);
  void throwIfStopped() const;

  // How many amplitudes are held.
  uint64_t size() const;
  // Adds the weight of each joint outcome to `weights`. The first wire is the high bit of an index.
  void distribution(const std::vector<int>& wires, double* weights);
  // It may stop counting once past `limit`.
  uint64_t countTerms(uint64_t limit);
  // Writes `count` terms: for each a digit for every one of `wires`, and a real and an imaginary part.
  void listTerms(const std::vector<int>& wires, uint64_t count, uint8_t* digits, double* values);

  // What a BufferRefused from one of the methods above means.
  Shortfall explain(const BufferRefused& refusal) const;

 private:
  // The places of wires that are not qubits of the form.
  static constexpr int kAbsent = -1, kParkedZero = -2, kParkedOne = -3;
  static constexpr int kEveryWire = -2;

  Store(const Store& other, std::unique_ptr<DenseState> dense, std::unique_ptr<SparseState> sparse);

  MemoryBudget& budget() const { return *options_->dense.budget; }
  int qubitCount() const { return static_cast<int>(wires_.size()); }
  bool isParked(int wire) const { return places_[wire] < kAbsent; }
  bool isAuto() const { return options_->simulator == Simulator::Auto; }
  double negligible() const;
  uint64_t denseBytes(int qubits) const;
  uint64_t ownBytes() const;

  // The qubit of a wire, which is no longer parked.
  int enter(int wire);
  const Conditions& enter(const Readings& controls);
  // The qubits of those wires that are not parked.
  std::vector<int> qubitsOf(const std::vector<int>& wires) const;
  // Renumbers the other wires as the form does when it loses this one's qubit.
  void forget(int wire);
  void collapseParked(int wire, bool one);

  void growDense(bool one, int coming);
  void beforeEntangling();
  void beforeSparseGate(Work work, int wire);
  void beforeSum(size_t products);
  // The products with qubits for wires. A parked wire leaves only its mean, as a factor of the coefficient.
  PauliProducts onQubits(const PauliProducts& products) const;
  void runDeferred();
  // Goes sparse if there are fewer terms than `thin`, and room for them.
  void considerSparse(double thin);
  // Parks all that it can but `keptWire`, which may be kEveryWire. No change if there is no room.
  void goDense(int qubits, int keptWire);

  // First, so that the budget outlives the forms.
  std::shared_ptr<const StoreOptions> options_;
  // Just one of these is set.
  std::unique_ptr<DenseState> dense_;
  std::unique_ptr<SparseState> sparse_;
  // The wire of each qubit, and the place of each wire.
  std::vector<int> wires_;
  std::vector<int> places_;
  SwitchPolicy policy_;
  // Kept so that a gate need not allocate.
  Conditions conditions_;
};

}  // namespace ketvm
