#pragma once

#include <stdexcept>
#include <string>

namespace ketvm {

// The one exception that the engine throws on purpose. It mirrors EngineError of vm/quantum/state.ts.
class EngineError : public std::runtime_error {
 public:
  enum class Reason { Memory, Stopped, Invalid, Unsupported };

  EngineError(Reason reason, const std::string& message) : std::runtime_error(message), reason_(reason) {}

  Reason reason() const { return reason_; }

 private:
  Reason reason_;
};

}  // namespace ketvm
