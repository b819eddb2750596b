#include "fault_schedule.h"

#include <cmath>

namespace ketvm::stabilizer {
namespace {

// On average, and at most. The calendar ends at a bucket that overflows.
constexpr double kShotsPerBucket = 28;
constexpr size_t kBucketRoom = 64;
// A calendar that is soon thrown away should be short, so each spans twice the hazard of the last.
constexpr double kFirstWindow = 1. / 64;
constexpr double kWidestWindow = 1. / 4;

}  // namespace

void FaultSchedule::takeFaults(const uint32_t* lanes, size_t count, double* kinds) {
  const Keys keys = shots_.keys();
  uint32_t* faultCounts = shots_.faultCounts.data();
  alignas(64) uint32_t first[kBatch], second[kBatch], counts[kBatch];
  alignas(64) double gaps[kBatch];
  for (size_t i = 0; i < count; i++) {
    first[i] = keys.first[lanes[i]];
    second[i] = keys.second[lanes[i]];
    counts[i] = faultCounts[lanes[i]]++;
  }
  // A whole vector costs less than a few lanes on their own.
  const size_t padded = count == 1 ? 1 : (count + 7) / 8 * 8;
  for (size_t i = count; i < padded; i++) first[i] = second[i] = counts[i] = 0;
  shots_.resources.kernels.drawFaults({first, second}, counts, padded, kinds, gaps);
  double* faultAt = shots_.faultAt.data();
  const double now = hazard_;
  for (size_t i = 0; i < count; i++) faultAt[lanes[i]] = gaps[i] += now;
  file(lanes, gaps, count);
}

void FaultSchedule::copyFrom(const FaultSchedule& other) {
  started_ = other.started_;
  hazard_ = other.hazard_;
  excess_ = other.excess_;
}

void FaultSchedule::absorb(FaultSchedule& other) {
  if (!started_ && !other.started_) return;
  if (!started_) start();
  if (!other.started_) other.start();
  const double shift = hazard_ - other.hazard_;
  if (shift != 0) other.lanes_.forEach([=, faultAt = shots_.faultAt.data()](size_t lane) { faultAt[lane] += shift; });
  forgetCalendar();
}

// The first state to pass a site places the first fault of every shot of the block, for none has had any hazard yet.
void FaultSchedule::start() {
  started_ = true;
  if (!shots_.faultAt.empty()) return;
  const Keys keys = shots_.keys();
  shots_.need(shots_.faultCounts);
  shots_.faultAt.resize(shots_.paddedLanes());
  for (size_t lane = 0; lane < shots_.paddedLanes(); lane += kBatch) {
    const size_t count = std::min(kBatch, shots_.paddedLanes() - lane);
    shots_.resources.kernels.firstGaps({keys.first + lane, keys.second + lane}, count, &shots_.faultAt[lane]);
  }
}

void FaultSchedule::passSome(double hazard, const Row& where) {
  const Array<uint32_t> passing = lanes_.listOnes(where);
  if (passing.size() > lanes_.count() / 16) forgetCalendar();
  double* faultAt = shots_.faultAt.data();
  for (const uint32_t lane : passing) {
    if (buckets_ > 0) unfile(lane);
    faultAt[lane] -= hazard;
    if (faultAt[lane] <= hazard_) {
      due_.push(lane);
    } else if (buckets_ > 0) {
      file(&lane, &faultAt[lane], 1);
    }
  }
}

void FaultSchedule::collect() {
  const size_t last = bucketOf(hazard_);
  if (last >= buckets_) return makeCalendar();
  due_.resize((last - current_ + 1) * kBucketRoom);
  uint32_t* due = due_.data();
  size_t count = 0;
  for (; current_ < last; current_++) {
    std::memcpy(due + count, &filed_[current_ * kBucketRoom], kBucketRoom * sizeof(uint32_t));
    count += sizes_[current_];
  }
  const double* faultAt = shots_.faultAt.data();
  const double now = hazard_;
  double next = origin_ + static_cast<double>(last + 1) / bucketsPerHazard_;
  uint32_t* bucket = &filed_[last * kBucketRoom];
  uint32_t kept = 0;
  for (uint32_t i = 0, size = sizes_[last]; i < size; i++) {
    const uint32_t lane = bucket[i];
    const bool isDue = faultAt[lane] <= now;
    due[count] = bucket[kept] = lane;
    count += isDue;
    kept += !isDue;
  }
  for (uint32_t i = 0; i < kept; i++) next = std::min(next, faultAt[bucket[i]]);
  sizes_[last] = kept;
  nextDue_ = next;
  if (!lanes_.isWhole()) {
    count = std::remove_if(due, due + count, [&](uint32_t lane) { return !bitAt(lanes_.mask(), lane); }) - due;
  }
  due_.resize(count);
}

void FaultSchedule::makeCalendar() {
  window_ = std::clamp(2 * window_, kFirstWindow, kWidestWindow);
  origin_ = hazard_;
  bucketsPerHazard_ = static_cast<double>(lanes_.count()) / kShotsPerBucket;
  buckets_ = static_cast<size_t>(std::ceil(window_ * bucketsPerHazard_));
  current_ = 0;
  nextDue_ = origin_ + 1 / bucketsPerHazard_;
  filed_.resize(0);
  filed_.resize(buckets_ * kBucketRoom);
  sizes_.assign(buckets_, 0);

  const double* faultAt = shots_.faultAt.data();
  const double now = hazard_, end = origin_ + (static_cast<double>(buckets_) + 0.5) / bucketsPerHazard_;
  const Row marks = lanes_.newRow();
  shots_.resources.kernels.markEarlier(faultAt, end, lanes_.set(), marks.data());
  const Array<uint32_t> soon = lanes_.listOnes(marks);
  due_.resize(soon.size());
  size_t count = 0;
  for (size_t start = 0; start < soon.size(); start += kBatch) {
    uint32_t lanes[kBatch];
    double times[kBatch];
    size_t later = 0;
    for (size_t i = start; i < std::min(start + kBatch, soon.size()); i++) {
      const bool isDue = (times[later] = faultAt[soon[i]]) <= now;
      due_[count] = lanes[later] = soon[i];
      count += isDue;
      later += !isDue;
    }
    file(lanes, times, later);
  }
  due_.resize(count);
}

void FaultSchedule::forgetCalendar() {
  buckets_ = 0;
  nextDue_ = window_ = 0;
}

size_t FaultSchedule::bucketOf(double hazard) const {
  const double place = (hazard - origin_) * bucketsPerHazard_;
  return place >= static_cast<double>(buckets_) ? buckets_ : place > 0 ? static_cast<size_t>(place) : 0;
}

void FaultSchedule::file(const uint32_t* lanes, const double* times, size_t count) {
  // Most are past the end, and no branch could predict which.
  uint32_t soon[kBatch];
  size_t found = 0;
  const double origin = origin_, scale = bucketsPerHazard_, end = static_cast<double>(buckets_);
  for (uint32_t i = 0; i < count && end > 0; i++) {
    soon[found] = i;
    found += (times[i] - origin) * scale < end;
  }
  uint32_t *filed = filed_.data(), *sizes = sizes_.data();
  for (size_t i = 0; i < found; i++) {
    const double time = times[soon[i]];
    const size_t bucket = std::max<int64_t>(0, static_cast<int64_t>((time - origin) * scale));
    if (time < nextDue_) nextDue_ = time;
    if (sizes[bucket] < kBucketRoom) {
      filed[bucket * kBucketRoom + sizes[bucket]++] = lanes[soon[i]];
    } else {
      buckets_ = std::min(buckets_, bucket);
    }
  }
}

void FaultSchedule::unfile(uint32_t lane) {
  const size_t index = bucketOf(shots_.faultAt[lane]);
  if (index >= buckets_) return;
  uint32_t* bucket = &filed_[index * kBucketRoom];
  sizes_[index] = static_cast<uint32_t>(std::remove(bucket, bucket + sizes_[index], lane) - bucket);
}

}  // namespace ketvm::stabilizer
