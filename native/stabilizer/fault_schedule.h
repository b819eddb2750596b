// Each shot knows the hazard at which its next fault lies. Those that come soon are filed in a calendar, in buckets of
// equal hazard, so that a noise site looks only at the shots that are nearly due.
#pragma once

#include "shot_table.h"

namespace ketvm::stabilizer {

class FaultSchedule {
 public:
  // How many shots `takeFaults` deals with at once.
  static constexpr size_t kBatch = 256;

  FaultSchedule(ShotTable& shots, const Lanes& lanes) : shots_(shots), lanes_(lanes) {}

  // Passes a site, and gives the lanes that have a fault there. They must then be given to `takeFaults`.
  const Array<uint32_t>& pass(double hazard, const Row* where) {
    due_.resize(0);
    if (!started_) start();
    if (where != nullptr) {
      passSome(hazard, *where);
    } else {
      const double step = hazard - excess_, sum = std::max(hazard_, hazard_ + step);
      excess_ = (sum - hazard_) - step;
      hazard_ = sum;
      if (sum >= nextDue_) collect();
    }
    return due_;
  }

  // Writes the draws that pick these shots' faults, and places their next ones. `kinds` has room for a whole batch.
  void takeFaults(const uint32_t* lanes, size_t count, double* kinds);

  void copyFrom(const FaultSchedule& other);
  void absorb(FaultSchedule& other);

 private:
  void start();
  void passSome(double hazard, const Row& where);
  void collect();
  void makeCalendar();
  void forgetCalendar();
  // `buckets_` for any that is past the end.
  size_t bucketOf(double hazard) const;
  void file(const uint32_t* lanes, const double* times, size_t count);
  void unfile(uint32_t lane);

  ShotTable& shots_;
  const Lanes& lanes_;
  bool started_ = false;
  // The hazard of all the sites so far, and what rounding has added to that sum.
  double hazard_ = 0;
  double excess_ = 0;
  // No shot has a fault before this.
  double nextDue_ = 0;
  Array<uint32_t> due_{shots_.resources};

  // Lanes that have left the state may still be filed. With no buckets, the calendar must be made anew.
  size_t buckets_ = 0;
  size_t current_ = 0;
  double origin_ = 0;
  double bucketsPerHazard_ = 0;
  // The hazard that the last calendar spanned.
  double window_ = 0;
  Array<uint32_t> filed_{shots_.resources};
  Array<uint32_t> sizes_{shots_.resources};
};

}  // namespace ketvm::stabilizer
