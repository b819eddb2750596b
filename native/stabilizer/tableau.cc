#include "tableau.h"

namespace ketvm::stabilizer {
namespace {

size_t rowOf(Factor factor) { return 2 * factor.wire + (factor.pauli == kZ); }

}  // namespace

void Tableau::activate(size_t qubit) {
  active_.push_back(qubit);
  findSignificant();
}

void Tableau::deactivate(size_t qubit) {
  active_.erase(std::find(active_.begin(), active_.end(), qubit));
  findSignificant();
}

void Tableau::grow(size_t wires) {
  resize(2 * wires, wires > 32 * length() ? 2 * ((wires + wires / 8 + 63) / 64) : length());
}

void Tableau::resize(size_t rows, size_t length) {
  if (length > table_.length()) {
    PauliTable wider(resources(), rows, length);
    for (size_t i = 0; i < table_.rows(); i++) wider[i].assign(table_[i]);
    table_ = std::move(wider);
    findSignificant();
  }
  table_.grow(rows);
  shots_.growFrames(rows);
}

void Tableau::copyFrom(const Tableau& other) {
  table_ = other.table_;
  active_ = other.active_;
  significant_ = other.significant_;
}

void Tableau::clear() {
  for (size_t i = 0; i < rows(); i++) {
    table_[i].setToIdentity();
    table_[i].toggle(i);
    lanes_.xorInto(frames(i), frames(i));
  }
  active_.clear();
  findSignificant();
}

void Tableau::clifford(size_t wire, int ofX, int ofZ) {
  const size_t x = 2 * wire, z = x + 1;
  if ((ofX & 3) == kY || (ofZ & 3) == kY) {
    // Y is i·X·Z, or -i·Z·X. It takes the place of the one that is not needed.
    if (((ofX ^ ofZ) & 3) == kX) {
      multiply(x, z).shift(1);
    } else {
      multiply(z, x).shift(3);
    }
  }
  if ((ofX & 3) == kZ || (ofZ & 3) == kX) swapRows(x, z);
  if (ofX & kMinus) table_[x].shift(2);
  if (ofZ & kMinus) table_[z].shift(2);
}

void Tableau::couple(Factor a, Factor b) {
  multiply(rowOf(a) ^ 1, rowOf(b));
  multiply(rowOf(b) ^ 1, rowOf(a));
}

void Tableau::swapRows(size_t a, size_t b) {
  table_.swap(a, b);
  lanes_.swap(shots_.frames[a], shots_.frames[b]);
}

void Tableau::pauli(Factor factor, const Row& where) {
  if (factor.pauli & kX) lanes_.xorInto(frames(2 * factor.wire + 1), where);
  if (factor.pauli & kZ) lanes_.xorInto(frames(2 * factor.wire), where);
}

PauliString Tableau::image(const Product& product) const {
  PauliString image(resources(), length());
  for (const Factor factor : product) {
    if (factor.pauli & kX) image.multiply(table_[2 * factor.wire]);
    if (factor.pauli & kZ) image.multiply(table_[2 * factor.wire + 1]);
    if (factor.pauli == kY) image.shift(1);
  }
  return image;
}

Row Tableau::flips(const Product& product) const {
  Row row = lanes_.copy(frames(rowOf(product[0])));
  for (const Factor& factor : product) {
    if (&factor != &product[0]) lanes_.xorInto(row, frames(rowOf(factor)));
    if (factor.pauli == kY) lanes_.xorInto(row, frames(2 * factor.wire + 1));
  }
  return row;
}

PauliString Tableau::generator(size_t index) const {
  PauliString string(resources(), length());
  string.toggle(index);
  return string;
}

void Tableau::turn(PauliRef generator) {
  const Support support(resources(), generator);
  for (size_t i = 0; i < rows(); i++) {
    if (support.anticommutes(table_[i])) table_[i].multiply(generator);
  }
}

void Tableau::multiplyFrames(PauliRef string, const Row& where) {
  const Support support(resources(), string);
  for (size_t i = 0; i < rows(); i++) {
    if (support.anticommutes(table_[i])) lanes_.xorInto(frames(i), where);
  }
}

size_t Tableau::dormantX(PauliRef string) const {
  for (size_t i = 0; i < string.length(); i += 2) {
    const Word word = string.bits()[i] & ~significant_[i + 1];
    if (word != 0) return 32 * i + __builtin_ctzll(word);
  }
  return kNoQubit;
}

bool Tableau::isTrivial(PauliRef string) const {
  Word any = 0;
  for (size_t i = 0; i < string.length(); i++) any |= string.bits()[i] & significant_[i];
  return any == 0;
}

bool Tableau::actAlike(PauliRef a, PauliRef b) const {
  for (size_t i = 0; i < a.length(); i++) {
    if (((a.bits()[i] ^ b.bits()[i]) & significant_[i]) != 0) return false;
  }
  return true;
}

PauliRef Tableau::multiply(size_t row, size_t by) {
  lanes_.xorInto(frames(row), frames(by));
  return table_[row].multiply(table_[by]);
}

void Tableau::findSignificant() {
  significant_.assign(length(), 0);
  for (size_t i = 0; i < length(); i += 2) significant_[i] = ~Word{0};
  for (const size_t qubit : active_) significant_[qubit / 64 * 2 + 1] |= Word{1} << (qubit % 64);
}

}  // namespace ketvm::stabilizer
