// The entry points for rows of bits. vm/columns/bits.ts describes them.
#include "../stabilizer/kernels.h"
#include "arguments.h"
#include "entry_points.h"

namespace ketvm::stabilizer {
namespace {

// A template would drop the attributes of LooseWord.
struct LooseRow {
  LooseWord* data;
  size_t length;
};

LooseRow rowArgument(const Info& info, size_t i) {
  const Span<uint32_t> row = arrayArgument<uint32_t>(info, i);
  if (row.length % 2 != 0) throw invalid("A row must have an even length.");
  return {reinterpret_cast<LooseWord*>(row.data), row.length / 2};
}

class Rows {
 public:
  Napi::Value choose(const Info& info) {
    kernels_ = &kernelsFor(instructionSetArgument(info, 0)).rows;
    return info.Env().Undefined();
  }

  Napi::Value combine(const Info& info) {
    const LooseRow a = rowArgument(info, 0), b = rowArgument(info, 1), out = rowArgument(info, 2);
    if (b.length != a.length || out.length != a.length) throw invalid("The rows must have one length.");
    kernels_->combine(out.data, a.data, b.data, a.length,
                      static_cast<unsigned>(integerArgument(info, 3, 0, 15, "table")));
    return info.Env().Undefined();
  }

  Napi::Value pairsIn(const Info& info) {
    const LooseRow a = rowArgument(info, 0), b = rowArgument(info, 1), mask = rowArgument(info, 2);
    if (b.length != a.length || mask.length != a.length) throw invalid("The rows must have one length.");
    return Napi::Number::New(info.Env(), kernels_->pairsIn(a.data, b.data, mask.data, a.length));
  }

  Napi::Value countBits(const Info& info) {
    const LooseRow row = rowArgument(info, 0);
    return Napi::Number::New(info.Env(), static_cast<double>(kernels_->countBits(row.data, row.length)));
  }

  Napi::Value listBits(const Info& info) {
    const LooseRow row = rowArgument(info, 0);
    const Span<uint32_t> lanes = arrayArgument<uint32_t>(info, 1);
    const size_t count = kernels_->listBits(row.data, row.length, lanes.data, lanes.length);
    return Napi::Number::New(info.Env(), static_cast<double>(count));
  }

 private:
  const RowKernels* kernels_ = &baselineKernels().rows;
};

const EntryPoints kEntryPoints([](Napi::Env env, Napi::Object exports) {
  Rows* rows = perThread<Rows>(env);
  addMethod<&Rows::choose>(exports, "chooseRowKernels", rows);
  addMethod<&Rows::combine>(exports, "combineRows", rows);
  addMethod<&Rows::pairsIn>(exports, "pairsIn", rows);
  addMethod<&Rows::countBits>(exports, "countBits", rows);
  addMethod<&Rows::listBits>(exports, "listBits", rows);
});

}  // namespace
}  // namespace ketvm::stabilizer
