#pragma once

#include <vector>

#include "pauli_string.h"
#include "shot_table.h"

namespace ketvm::stabilizer {

// As in vm/values.ts and vm/stabilizer/backend.ts.
enum PauliBits { kX = 1, kZ = 2, kY = 3, kMinus = 4 };

struct Factor {
  size_t wire;
  int pauli;
};

// Factors on distinct wires, none of them an identity.
using Product = std::vector<Factor>;

constexpr size_t kNoQubit = SIZE_MAX;

// The inverse tableau of a Clifford operator C, with the frames of some shots. Row 2w is C†·X·C for wire w, and row
// 2w + 1 is C†·Z·C. The frames' row of the same number has the shots in which it is negated, so a gate treats both
// alike.
class Tableau {
 public:
  Tableau(ShotTable& shots, const Lanes& lanes) : shots_(shots), lanes_(lanes) {}

  Resources& resources() const { return shots_.resources; }
  const Lanes& lanes() const { return lanes_; }
  const PauliTable& table() const { return table_; }
  size_t rows() const { return table_.rows(); }
  size_t length() const { return table_.length(); }
  const Row& frames(size_t row) const { return shots_.frames[row]; }

  // The virtual qubits of the dense part, by their bit in its indices. The others are dormant: in |0⟩.
  const std::vector<size_t>& active() const { return active_; }
  void activate(size_t qubit);
  void deactivate(size_t qubit);

  void grow(size_t wires);
  // Neither may shrink.
  void resize(size_t rows, size_t length);
  void copyFrom(const Tableau& other);
  void clear();

  // The gate U for which U†·X·U and U†·Z·U are these.
  void clifford(size_t wire, int ofX, int ofZ);
  // Each is an X or a Z.
  void couple(Factor a, Factor b);
  void swapRows(size_t a, size_t b);
  void pauli(Factor factor, const Row& where);

  // C†·P·C.
  PauliString image(const Product& product) const;
  // The shots whose frame anticommutes with it.
  Row flips(const Product& product) const;
  PauliString generator(size_t index) const;

  // C becomes C·(1 + G)/√2, for a G whose square is -1.
  void turn(PauliRef generator);
  // Multiplies the frames of some shots by C·P·C†.
  void multiplyFrames(PauliRef string, const Row& where);

  // A dormant qubit on which the string has an X or a Y.
  size_t dormantX(PauliRef string) const;
  // Whether it has nothing but Z on dormant qubits, and so only multiplies the state by its phase.
  bool isTrivial(PauliRef string) const;
  // Whether their product is trivial.
  bool actAlike(PauliRef a, PauliRef b) const;

 private:
  PauliRef multiply(size_t row, size_t by);
  void findSignificant();

  ShotTable& shots_;
  const Lanes& lanes_;
  PauliTable table_{shots_.resources};
  std::vector<size_t> active_;
  // The bits of a string that matter to the state: every X, and Z on the active qubits.
  Array<Word> significant_{shots_.resources};
};

}  // namespace ketvm::stabilizer
