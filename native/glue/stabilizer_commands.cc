#include "stabilizer_commands.h"

#include <cmath>
#include <string>

namespace ketvm::stabilizer {
namespace {

// A tableau of so many would take terabytes.
constexpr size_t kMostWires = size_t{1} << 21;
// These are as in native/stabilizer-addon.ts.
constexpr size_t kAnswerStart = 2;
constexpr double kNoAnswer = -1, kByLane = 3;

[[noreturn]] void refuse(const char* what) {
  throw EngineError(EngineError::Reason::Invalid, std::string("The native engine was handed ") + what + ".");
}

const Row* pointerTo(const std::optional<Row>& row) { return row ? &*row : nullptr; }

}  // namespace

inline double NumberReader::real() {
  if (atEnd()) refuse("a command that is cut short");
  if (!std::isfinite(*next_)) refuse("a number that is not finite");
  return *next_++;
}

inline size_t NumberReader::below(size_t bound, const char* what) {
  const double number = real();
  if (!(number >= 0 && number < static_cast<double>(bound))) refuse(what);
  const auto integer = static_cast<int64_t>(number);
  if (static_cast<double>(integer) != number) refuse(what);
  return integer;
}

void StepRunner::defineChannel(size_t slot, NumberReader numbers) {
  Channel channel;
  channel.hazard = numbers.real();
  const double rate = numbers.real();
  if (channel.hazard < 0 || channel.hazard > 64 || rate <= 0) refuse("a bad rate of noise");
  channel.qubits = numbers.below(kMostWires, "a channel on too many qubits");
  channel.eventKinds = numbers.below(Channel::kMostEvents + 1, "a channel with too many events");
  double sum = 0;
  do {
    channel.starts.push_back(sum / rate);
    sum += numbers.real();
    channel.events.push_back(static_cast<uint8_t>(numbers.below(size_t{1} << channel.eventKinds, "an unknown event")));
    for (size_t i = 0; i < channel.qubits; i++) {
      channel.paulis.push_back(static_cast<uint8_t>(numbers.below(4, "an unknown Pauli")));
    }
  } while (!numbers.atEnd());
  if (slot >= channels_.size()) channels_.resize(slot + 1);
  channels_[slot] = std::move(channel);
}

Reply StepRunner::run(State& state, const Call& call) {
  state_ = &state;
  call_ = call;
  numbers_ = NumberReader(call.numbers, call.length);
  while (!numbers_.atEnd()) {
    state.resources().checkStop();
    ++stepNumber_;
    const auto step = static_cast<Step>(numbers_.below(static_cast<size_t>(Step::Clone) + 1, "an unknown command"));
    if (step < Step::Strike) {
      act(step);
      continue;
    }
    Reply reply = answer(step);
    if (!numbers_.atEnd()) refuse("commands after a question");
    return reply;
  }
  return {};
}

void StepRunner::act(Step step) {
  State& state = *state_;
  switch (step) {
    case Step::Clifford: {
      const size_t target = wire();
      const int ofX = static_cast<int>(numbers_.below(8, "an unknown Pauli"));
      const int ofZ = static_cast<int>(numbers_.below(8, "an unknown Pauli"));
      if ((ofX & 3) == 0 || (ofZ & 3) == 0 || (ofX & 3) == (ofZ & 3)) refuse("images that commute");
      return state.clifford(target, ofX, ofZ);
    }
    case Step::Couple: {
      const Factor a = factor(), b = factor();
      if (a.pauli == kY || b.pauli == kY) refuse("a Y to couple");
      return state.couple(a, b);
    }
    case Step::Swap: {
      const size_t a = wire(), b = wire();
      return state.swap(a, b);
    }
    case Step::Rotate: {
      const Product& axis = product();
      const double angle = numbers_.real();
      return state.rotate(axis, angle, pointerTo(optionalRow()));
    }
    case Step::Pauli: return state.pauli(factor(), row());
    case Step::Site: {
      const Channel& noise = channel();
      if (noise.qubits != 1 || noise.eventKinds != 0) refuse("a channel that does not fit its site");
      const size_t target = wire();
      std::vector<Row> none;
      return state.strike(noise, &target, nullptr, none);
    }
    case Step::WideSite: strike(); return;
    case Step::Project: {
      const Product& observable = product();
      return state.project(observable, numbers_.flag());
    }
    case Step::Clear: return state.clear();
    default: return state.draws().skip(numbers_.below(size_t{1} << 40, "a bad count of draws"));
  }
}

Reply StepRunner::answer(Step step) {
  State& state = *state_;
  const size_t lanes = state.block().lanes;
  switch (step) {
    case Step::Strike: {
      const std::vector<Row> events = strike();
      int summaries = 0;
      for (size_t i = 0; i < events.size(); i++) summaries |= summarize(events[i], outputRow(i)) << (2 * i);
      return {static_cast<double>(summaries)};
    }
    case Step::Peek: {
      const std::optional<Row> ones = state.peek(product());
      return {ones ? summarize(*ones, rowMemory()) : kNoAnswer};
    }
    case Step::Measure: {
      const Product& observable = product();
      const bool reset = numbers_.flag();
      if (reset && (observable.size() > 1 || observable[0].pauli != kZ)) refuse("a reset that is not of one Z");
      return {static_cast<double>(summarize(state.measure(observable, reset), rowMemory()))};
    }
    case Step::Probability: {
      const Probability probability = state.probability(product(), output(lanes));
      return {probability.ones ? summarize(*probability.ones, outputRow(0)) : probability.common.value_or(kByLane)};
    }
    case Step::DrawBelow: {
      const double probability = numbers_.real();
      return {static_cast<double>(summarize(state.draws().below(probability, pointerTo(optionalRow())), outputRow(0)))};
    }
    case Step::DrawUniform: state.draws().uniforms(pointerTo(optionalRow()), output(lanes)); return {};
    case Step::DrawCount: return {static_cast<double>(state.draws().countOf(numbers_.below(lanes, "a bad lane")))};
    case Step::Signature: return {writeSignature(state.signature())};
    case Step::Split: {
      const Row where = row();
      if (state.lanes().summarize(where) != Summary::Some) refuse("a split with nothing on one side");
      return {0, state.split(where)};
    }
    default:
      if (lanes != 1) refuse("a command that needs a block of one lane");
      return step == Step::Clone ? Reply{0, state.clone()} : Reply{writeSignature(state.exactSignature())};
  }
}

std::vector<Row> StepRunner::strike() {
  const Channel& noise = channel();
  wires_.clear();
  while (wires_.size() < noise.qubits) wires_.push_back(wire());
  std::vector<Row> events;
  state_->strike(noise, wires_.data(), pointerTo(optionalRow()), events);
  return events;
}

size_t StepRunner::claim(size_t wire) {
  state_->reach(wire);
  if (wire >= claims_.size()) claims_.resize(wire + 1);
  if (std::exchange(claims_[wire], stepNumber_) == stepNumber_) refuse("the same wire twice");
  return wire;
}

size_t StepRunner::wire() { return claim(numbers_.below(kMostWires, "a wire out of range")); }

Factor StepRunner::factor() {
  const size_t number = numbers_.below(4 * kMostWires, "a wire out of range");
  if (number % 4 == 0) refuse("an identity in a product of Paulis");
  return {claim(number / 4), static_cast<int>(number % 4)};
}

const Product& StepRunner::product() {
  const size_t count = numbers_.below(kMostWires, "too many Paulis");
  if (count == 0) refuse("an empty product of Paulis");
  product_.clear();
  while (product_.size() < count) product_.push_back(factor());
  return product_;
}

const Channel& StepRunner::channel() {
  const Channel& channel = channels_[numbers_.below(channels_.size(), "an unknown channel")];
  if (channel.starts.empty()) refuse("an unknown channel");
  return channel;
}

void* StepRunner::rowMemory() const {
  if (call_.row == nullptr) refuse("no row for a command that needs one");
  return call_.row;
}

Row StepRunner::row() const { return state_->lanes().read(rowMemory()); }

std::optional<Row> StepRunner::optionalRow() { return numbers_.flag() ? std::optional(row()) : std::nullopt; }

double* StepRunner::output(size_t count) const {
  if (kAnswerStart + count > call_.capacity) refuse("a queue with no room for the answer");
  return call_.numbers + kAnswerStart;
}

void* StepRunner::outputRow(size_t index) const {
  const size_t words = wordsFor(state_->block().lanes);
  return output((index + 1) * words) + index * words;
}

int StepRunner::summarize(const Row& row, void* out) const {
  const Summary summary = state_->lanes().summarize(row);
  if (summary == Summary::Some) state_->lanes().write(row, out);
  return static_cast<int>(summary);
}

double StepRunner::writeSignature(std::optional<uint64_t> signature) const {
  if (!signature) return kNoAnswer;
  std::memcpy(output(1), &*signature, sizeof(uint64_t));
  return 0;
}

}  // namespace ketvm::stabilizer
