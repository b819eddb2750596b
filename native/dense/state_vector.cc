#include "state_vector.h"

#include <cmath>
#include <cstring>

#include "matrix2.h"
#include "stage_runner.h"

namespace ketvm::dense {
namespace {

// log2 of the bytes in a block, which must fit the second-level cache along with the next one.
constexpr int kBlockPower = 18;
// log2 of the bytes that a task of a single pass takes at a time.
constexpr int kStreamPower = 16;
// Up to this many bits beyond the lanes, planning costs more than it saves.
constexpr int kMostUnplannedPackBits = 6;
constexpr size_t kPageBytes = 4096;

template <typename Real>
Complex read(const std::byte* address, Layout layout) {
  return {*reinterpret_cast<const Real*>(address), *reinterpret_cast<const Real*>(address + layout.imaginaryOffset())};
}

template <typename Real>
void write(std::byte* address, Layout layout, Complex value) {
  *reinterpret_cast<Real*>(address) = static_cast<Real>(value.real());
  *reinterpret_cast<Real*>(address + layout.imaginaryOffset()) = static_cast<Real>(value.imag());
}

bool isDouble(Layout layout) { return layout.stride(0) == sizeof(double); }

Complex readStored(const std::byte* address, Layout layout) {
  return isDouble(layout) ? read<double>(address, layout) : read<float>(address, layout);
}

void writeStored(std::byte* address, Layout layout, Complex value) {
  isDouble(layout) ? write<double>(address, layout, value) : write<float>(address, layout, value);
}

}  // namespace

StateVector::StateVector(std::shared_ptr<Workspace> workspace, int bits)
    : workspace_(std::move(workspace)), bits_(bits) {
  buffer_ = workspace_->spares.take(bytes());
}

StateVector::~StateVector() {
  if (workspace_ != nullptr) workspace_->spares.keep(std::move(buffer_));
}

// One pass over the indices that `bits` span.
template <typename Visitor>
void StateVector::stream(QubitMask bits, const Visitor& visitor) const {
  const QubitMask inner = lowestBits(bits, kernels().layout.bitsIn(kStreamPower));
  workspace_->forEachRegion(inner, bits & ~inner, 1, visitor);
}

// One pass over a range of the buffer, gaps and all.
template <typename Visitor>
void StateVector::streamBytes(size_t from, size_t to, const Visitor& visitor) const {
  const int innerBits = std::min(bits_, kernels().layout.bitsIn(kStreamPower));
  const size_t share = ((to - from) >> (bits_ - innerBits)) + 1;
  stream(bitsBelow(bits_), [&](const Workspace::Visit& visit) {
    const size_t start = from + (visit.region.base >> innerBits) * share;
    if (start < to) visitor(start, std::min(to, start + share));
  });
}

void StateVector::setToZero() { clear(0, bytes()); }

// Fresh pages are zero already. Writing to each now spares it a fault for reading and another for writing.
void StateVector::clear(size_t from, size_t knownZeroFrom) {
  streamBytes(from, bytes(), [&](size_t start, size_t end) {
    const size_t middle = std::clamp(knownZeroFrom, start, end);
    std::memset(buffer_.data() + start, 0, middle - start);
    for (size_t offset = middle; offset < end; offset += kPageBytes) buffer_.data()[offset] = std::byte{0};
  });
}

void StateVector::copyFrom(const StateVector& other) {
  scale_ = other.scale_;
  streamBytes(0, bytes(), [&](size_t start, size_t end) {
    std::memcpy(buffer_.data() + start, other.buffer_.data() + start, end - start);
  });
}

Complex StateVector::get(QubitMask index) const {
  return scale_ * readStored(buffer_.data() + kernels().layout.offset(index), kernels().layout);
}

void StateVector::set(QubitMask index, Complex amplitude) {
  writeStored(buffer_.data() + kernels().layout.offset(index), kernels().layout, amplitude / scale_);
}

void StateVector::scan(double threshold, const std::function<bool(QubitMask, Complex)>& visit) const {
  const Layout layout = kernels().layout;
  const Walk walk = addressWalk(layout, bitsBelow(std::min(bits_, layout.bitsIn(kStreamPower))));
  for (QubitMask base = 0; base < bit(bits_); base += walk.length()) {
    workspace_->throwIfStopped();
    const std::byte* address = buffer_.data() + layout.offset(base);
    for (uint32_t i = 0; i < walk.length(); address += walk.stepTo(++i)) {
      const Complex amplitude = scale_ * readStored(address, layout);
      if (normOf(amplitude) > threshold && !visit(base + i, amplitude)) return;
    }
  }
}

void StateVector::growTo(int bits) {
  if (bits <= bits_) return;
  const size_t used = bytes(), wanted = kernels().layout.bytes(bits);
  const size_t knownZeroFrom = buffer_.grow(used, wanted);
  bits_ = bits;
  if (wanted > used) clear(used, knownZeroFrom);
}

void StateVector::run(const Operation* operations, size_t count, int bits) {
  workspace_->throwIfStopped();
  const int mostUnplannedBits = kernels().layout.laneBits + kMostUnplannedPackBits;
  growTo(std::min(bits, mostUnplannedBits));
  if (bits > mostUnplannedBits) return runPlanned(operations, count, bits);
  for (size_t i = 0; i < count; ++i) kernels().apply(buffer_.data(), {bitsBelow(bits_), 0}, operations[i]);
}

void StateVector::runPlanned(const Operation* operations, size_t count, int bits) {
  const Layout layout = kernels().layout;
  OperationList waiting(count);
  for (size_t i = 0; i < count; ++i) waiting[i] = operations + i;
  Pass pass;
  while (!waiting.empty()) {
    Stage stage = takeStage(waiting, bits_, {layout.bitsIn(kBlockPower), layout.bitsIn(kRunPower)});
    growTo(stage.bits);
    StageRunner runner(*workspace_, buffer_.data(), scale_, bits_, stage.block);
    PassPlanner planner(std::move(stage), kernels(), waiting.empty());
    while (planner.next(pass)) runner.add(pass);
    runner.run();
    const OperationList leftOver = planner.leftOver();
    waiting.insert(waiting.begin(), leftOver.begin(), leftOver.end());
  }
  growTo(bits);
}

void StateVector::multiply(const std::vector<Complex>& matrix, const std::vector<QubitMask>& rows, QubitMask targets,
                           Controls controls) {
  const Layout layout = kernels().layout;
  const size_t size = rows.size();
  std::vector<int64_t> offsets(size);
  for (size_t row = 0; row < size; ++row) offsets[row] = layout.offset(rows[row] | controls.value);
  // Tasks must not throw, so their room is allocated here.
  const QubitMask others = bitsBelow(bits_) & ~targets & ~controls.mask;
  std::vector<Complex> columns(size * std::min<uint64_t>(Workspace::kMaxTasks, bit(countOf(others))));
  stream(others, [&](const Workspace::Visit& visit) {
    Complex* column = columns.data() + visit.task * size;
    const Walk walk = addressWalk(layout, visit.region.bits);
    std::byte* address = buffer_.data() + layout.offset(visit.region.base);
    for (uint32_t count = 1; count <= walk.length(); address += walk.stepTo(count++)) {
      for (size_t row = 0; row < size; ++row) column[row] = readStored(address + offsets[row], layout);
      for (size_t row = 0; row < size; ++row) {
        Complex sum = 0;
        for (size_t i = 0; i < size; ++i) sum += times(matrix[row * size + i], column[i]);
        writeStored(address + offsets[row], layout, sum);
      }
    }
  });
}

Weights StateVector::weigh(QubitMask parity) const {
  if (bits_ <= kernels().layout.bitsIn(kStreamPower)) {
    return kernels().weigh(buffer_.data(), {bitsBelow(bits_), 0}, parity);
  }
  const auto add = [](Weights& sum, const Weights& part) { sum = {sum[0] + part[0], sum[1] + part[1]}; };
  std::array<Weights, Workspace::kMaxTasks> parts{};
  stream(bitsBelow(bits_), [&](const Workspace::Visit& visit) {
    add(parts[visit.task], kernels().weigh(buffer_.data(), visit.region, parity));
  });
  Weights sum{};
  for (const Weights& part : parts) add(sum, part);
  return sum;
}

void StateVector::project(QubitMask parity, bool odd, double weight) {
  const double factor = 1 / std::sqrt(weight);
  applyPhase(Operation::phase(odd ? 0 : factor, odd ? factor : 0, parity));
  scale_ = 1;
}

void StateVector::removeBit(int position, bool one, Weights weights, StateVector* other) {
  const int top = bits_ - 1;
  std::byte* data = buffer_.data();
  stream(bitsBelow(top) & ~(bit(position) & ~kernels().layout.lanes()), [&](const Workspace::Visit& visit) {
    if (other != nullptr) kernels().extract(other->buffer_.data(), data, visit.region, position, !one, top);
    kernels().extract(data, data, visit.region, position, one, top);
  });
  bits_ = top;
  buffer_.shrink(bytes());
  setScale(1 / std::sqrt(weights[one]));
  if (other != nullptr) other->setScale(1 / std::sqrt(weights[!one]));
}

void StateVector::applyPhase(const Operation& phase) {
  stream(bitsBelow(bits_),
         [&](const Workspace::Visit& visit) { kernels().apply(buffer_.data(), visit.region, phase); });
}

void StateVector::setScale(double scale) {
  scale_ = scale;
  if (scale <= kMostDrift) return;
  applyPhase(Operation::phase(scale, scale, 0));
  scale_ = 1;
}

}  // namespace ketvm::dense
