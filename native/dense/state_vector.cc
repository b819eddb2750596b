#include "state_vector.h"

#include <cmath>
#include <cstring>

#include "matrix2.h"
#include "pair_fusion.h"
#include "pauli_sum.h"
#include "stage_runner.h"

namespace ketvm::dense {
namespace {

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

using TaskWeights = std::array<Weights, Workspace::kMaxTasks>;

Weights sumOf(const TaskWeights& parts) {
  Weights sum{};
  for (const Weights& part : parts) sum = {sum[0] + part[0], sum[1] + part[1]};
  return sum;
}

}  // namespace

StateVector::StateVector(std::shared_ptr<Workspace> workspace, int bits)
    : workspace_(std::move(workspace)), bits_(bits) {
  buffer_ = workspace_->spares.take(bytes());
}

StateVector::~StateVector() {
  if (workspace_ != nullptr) workspace_->spares.keep(std::move(buffer_));
}

int StateVector::streamBits() const { return kernels().layout.bitsIn(kStreamPower); }

// One pass over the indices that `bits` span.
template <typename Visitor>
void StateVector::stream(QubitMask bits, const Visitor& visitor) const {
  const QubitMask inner = lowestBits(bits, streamBits());
  workspace_->forEachRegion(inner, bits & ~inner, 1, visitor);
}

// One pass over a range of the buffer, gaps and all.
template <typename Visitor>
void StateVector::streamBytes(size_t from, size_t to, const Visitor& visitor) const {
  const int innerBits = std::min(bits_, streamBits());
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

double StateVector::gatherFrom(const StateVector& other, Controls fixed) {
  const Layout layout = kernels().layout;
  if (bits_ < layout.laneBits) setToZero();
  const QubitMask kept = bitsBelow(other.bits_) & ~fixed.mask;
  const Walk sources = addressWalk(layout, lowestBits(kept, streamBits()));
  const Walk targets = addressWalk(layout, bitsBelow(std::min(bits_, streamBits())));
  stream(bitsBelow(bits_), [&](const Workspace::Visit& visit) {
    const std::byte* from = other.buffer_.data() + layout.offset(spread(visit.region.base, kept) | fixed.value);
    std::byte* to = buffer_.data() + layout.offset(visit.region.base);
    for (uint32_t count = 1; count <= targets.length(); ++count) {
      writeStored(to, layout, readStored(from, layout));
      from += sources.stepTo(count);
      to += targets.stepTo(count);
    }
  });
  const Weights weights = weigh(0);
  return weights[0] + weights[1];
}

void StateVector::set(QubitMask index, Complex amplitude) {
  writeStored(buffer_.data() + kernels().layout.offset(index), kernels().layout, amplitude / scale_);
}

uint64_t StateVector::countAbove(double threshold, uint64_t limit) const {
  std::atomic<uint64_t> count{0};
  stream(bitsBelow(bits_), [&](const Workspace::Visit& visit) {
    if (count <= limit) count += kernels().countAbove(buffer_.data(), visit.region, threshold / (scale_ * scale_));
  });
  return count > limit ? limit + 1 : count.load();
}

void StateVector::forEachAbove(double threshold, const std::function<void(QubitMask, Complex)>& visit) const {
  const Layout layout = kernels().layout;
  const Walk walk = addressWalk(layout, bitsBelow(std::min(bits_, streamBits())));
  const double storedThreshold = threshold / (scale_ * scale_);
  for (QubitMask base = 0; base < bit(bits_); base += walk.length()) {
    workspace_->throwIfStopped();
    // The kernel has the last word, so that rounding cannot make the visits differ from the count.
    uint32_t left = kernels().countAbove(buffer_.data(), {walk.length() - 1, base}, storedThreshold);
    const std::byte* address = buffer_.data() + layout.offset(base);
    for (uint32_t i = 0; i < walk.length() && left > 0; address += walk.stepTo(++i)) {
      const Complex stored = readStored(address, layout);
      if (normOf(stored) <= storedThreshold && left < walk.length() - i) continue;
      visit(base + i, scale_ * stored);
      --left;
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
  if (bits > kernels().layout.laneBits + kMostUnplannedPackBits) return runPlanned(operations, count, bits, nullptr);
  growTo(bits);
  for (size_t i = 0; i < count; ++i) kernels().apply(buffer_.data(), {bitsBelow(bits_), 0}, operations[i]);
}

Weights StateVector::runAndWeigh(const Operation* operations, size_t count, int bits, int position) {
  if (count == 0 || bits <= kernels().layout.bitsIn(kBlockPower)) {
    run(operations, count, bits);
    return weigh(position);
  }
  TaskWeights parts{};
  const auto inspect = [&](const Workspace::Visit& visit) { addWeights(visit.region, position, parts[visit.task]); };
  runPlanned(operations, count, bits, inspect);
  return sumOf(parts);
}

// The last stage shows its blocks to `inspect`. Any growth after that only adds zeros.
void StateVector::runPlanned(const Operation* operations, size_t count, int bits, const Workspace::Inspector& inspect) {
  const Layout layout = kernels().layout;
  growTo(layout.laneBits + kMostUnplannedPackBits);
  PairFusion fusion;
  OperationList waiting = fusion.fuse(operations, count);
  Pass pass;
  while (!waiting.empty()) {
    Stage stage = takeStage(waiting, bits_, {layout.bitsIn(kBlockPower), layout.bitsIn(kRunPower)});
    growTo(stage.bits);
    StageRunner runner(*workspace_, buffer_.data(), scale_, bits_, stage.block);
    PassPlanner planner(std::move(stage), kernels(), waiting.empty());
    while (planner.next(pass)) runner.add(pass);
    runner.run(waiting.empty() ? inspect : nullptr);
    const OperationList leftOver = planner.leftOver();
    waiting.insert(waiting.begin(), leftOver.begin(), leftOver.end());
  }
  growTo(bits);
}

void StateVector::addWeights(Region region, int position, Weights& sum) const {
  const QubitMask lanes = kernels().layout.lanes(), split = region.bits & bit(position) & ~lanes;
  QubitMask half = 0;
  do {
    LaneWeights weights{};
    kernels().addWeights(buffer_.data(), {region.bits & ~split, region.base | half}, weights);
    for (QubitMask lane = 0; lane <= lanes; ++lane) sum[(region.base | half | lane) >> position & 1] += weights[lane];
  } while ((half ^= split) != 0);
}

Weights StateVector::weigh(int position) const {
  if (bits_ <= streamBits()) {
    Weights sum{};
    addWeights({bitsBelow(bits_), 0}, position, sum);
    return sum;
  }
  TaskWeights parts{};
  stream(bitsBelow(bits_),
         [&](const Workspace::Visit& visit) { addWeights(visit.region, position, parts[visit.task]); });
  return sumOf(parts);
}

// Tasks differ in measured bits, so each has outcomes of its own and adds to them in a fixed order.
void StateVector::addDistribution(const OutcomeBits& outcomeBits, uint64_t inverted, double* weights) const {
  const Layout layout = kernels().layout;
  const auto outcomeOf = [&](QubitMask index) {
    uint64_t outcome = 0;
    for (int position : Members(index)) outcome |= outcomeBits[position];
    return outcome;
  };
  std::array<uint64_t, std::tuple_size_v<LaneWeights>> ofLane;
  for (QubitMask lane = 0; lane <= layout.lanes(); ++lane) ofLane[lane] = outcomeOf(lane) ^ inverted;
  QubitMask measured = 0, summed = 0;
  for (int position = layout.laneBits; position < bits_; ++position) {
    (outcomeBits[position] != 0 ? measured : summed) |= bit(position);
  }
  const QubitMask inner = lowestBits(summed, streamBits() - layout.laneBits), outer = summed & ~inner;
  workspace_->forEachRegion(summed | layout.lanes(), measured, 1, [&](const Workspace::Visit& visit) {
    LaneWeights sums{};
    QubitMask rest = 0;
    do {
      kernels().addWeights(buffer_.data(), {inner, visit.region.base | rest}, sums);
    } while ((rest = nextWithin(rest, outer)) != 0);
    const uint64_t outcome = outcomeOf(visit.region.base);
    for (QubitMask lane = 0; lane <= layout.lanes(); ++lane) weights[outcome ^ ofLane[lane]] += sums[lane];
  });
}

void StateVector::takeMeans(std::vector<PauliTerm>& terms) const {
  dense::takeMeans(*workspace_, buffer_.data(), bits_, 1 / (scale_ * scale_), terms);
}

double StateVector::addImage(const std::vector<PauliTerm>& terms, Controls half) {
  dense::addImage(*workspace_, buffer_.data(), bits_, terms, half);
  const Weights weights = weigh(lowestOf(half.mask));
  const double total = weights[0] + weights[1];
  normalise(total);
  return total / weights[half.value == 0];
}

void StateVector::normalise(double weight) {
  scale_ = 1 / std::sqrt(weight);
  if (scale_ <= kMostDrift) return;
  const Operation rescale = Operation::phase(scale_, scale_, 0);
  stream(bitsBelow(bits_),
         [&](const Workspace::Visit& visit) { kernels().apply(buffer_.data(), visit.region, rescale); });
  scale_ = 1;
}

void StateVector::removeBit(int position, bool one, Weights weights, StateVector* other) {
  const int top = bits_ - 1;
  std::byte* data = buffer_.data();
  stream(bitsBelow(top) & ~(bit(position) & ~kernels().layout.lanes()), [&](const Workspace::Visit& visit) {
    if (other != nullptr) kernels().extract(other->buffer_.data(), data, visit.region, position, !one, top);
    kernels().extract(data, data, visit.region, position, one, top);
  });
  buffer_.shrink(kernels().layout.bytes(other == nullptr ? bits_ : top));
  bits_ = top;
  normalise(weights[one]);
  if (other != nullptr) other->normalise(weights[!one]);
}

}  // namespace ketvm::dense
