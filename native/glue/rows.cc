// The entry points for rows of bits. native/stabilizer-addon.ts has their types.
#include <algorithm>
#include <vector>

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

LooseWord* coveringRow(Span<uint32_t> row, size_t lanes) {
  if (row.length / 2 < (lanes + 63) / 64) throw invalid("A row is too short.");
  return reinterpret_cast<LooseWord*>(row.data);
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

  Napi::Value addRows(const Info& info) {
    if (!info[1].IsArray() || info[1].As<Napi::Array>().Length() >= 1 << 16) throw invalid("Expected a list of rows.");
    const auto list = info[1].As<Napi::Array>();
    // Reading an item may run JavaScript, so all are read before any array is looked into.
    std::vector<Napi::Value> items(list.Length());
    for (uint32_t i = 0; i < items.size(); i++) items[i] = list[i];
    const Span<double> numbers = arrayArgument<double>(info, 0);
    std::vector<const void*> rows;
    for (const Napi::Value item : items) rows.push_back(coveringRow(arrayOf<uint32_t>(item), numbers.length));
    if (!info[2].IsNumber()) throw invalid("The amount must be a number.");
    kernels_->addRows(numbers.data, numbers.length, rows.data(), rows.size(), info[2].As<Napi::Number>());
    return info.Env().Undefined();
  }

  Napi::Value compare(const Info& info) {
    const Span<double> a = arrayArgument<double>(info, 0), b = arrayArgument<double>(info, 1);
    const size_t lanes = std::max(a.length, b.length);
    if (a.length != b.length ? std::min(a.length, b.length) != 1 : lanes == 0) {
      throw invalid("The numbers to compare must be one for each lane, or one for all.");
    }
    LooseWord* out = coveringRow(arrayArgument<uint32_t>(info, 2), lanes);
    const auto table = static_cast<unsigned>(integerArgument(info, 3, 0, 15, "table"));
    kernels_->compare(out, lanes, a.data, a.length > 1, b.data, b.length > 1, table);
    return info.Env().Undefined();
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
  addMethod<&Rows::addRows>(exports, "addRows", rows);
  addMethod<&Rows::compare>(exports, "compareNumbers", rows);
});

}  // namespace
}  // namespace ketvm::stabilizer
