// An indented JSON document that takes any bytes as text.
#pragma once

#include "ir/Program.h"
#include "report/words/Text.h"

#include "llvm/Support/JSON.h"

namespace chrconf::report {

class JsonWriter {
public:
  std::string take() { return Stream.str() + "\n"; }

  /// JSON can hold control characters, so only text that is not UTF-8 changes.
  static std::string unicode(const std::string &Text) {
    return llvm::json::isUTF8(Text) ? Text : printable(Text);
  }

  void text(llvm::StringRef Key, const std::string &Text) { Out.attribute(Key, unicode(Text)); }

  /// An array with one object for each of \p Items.
  template <typename Range, typename Fn>
  void objects(llvm::StringRef Key, const Range &Items, Fn &&WriteFields) {
    Out.attributeArray(Key, [&] {
      for (const auto &Item : Items)
        Out.object([&] { WriteFields(Item); });
    });
  }

  /// An array with one string for each of \p Items.
  template <typename Range, typename Fn>
  void texts(llvm::StringRef Key, const Range &Items, Fn &&TextOf) {
    Out.attributeArray(Key, [&] {
      for (const auto &Item : Items)
        Out.value(unicode(TextOf(Item)));
    });
  }

  /// An array with the names of the rules \p Ids.
  void labels(llvm::StringRef Key, const Program &Source, const std::vector<RuleId> &Ids) {
    texts(Key, Ids, [&Source](RuleId Id) { return Source.Rules[Id].Label; });
  }

private:
  std::string Buffer;
  llvm::raw_string_ostream Stream{Buffer};

public:
  llvm::json::OStream Out{Stream, 2};
};

} // namespace chrconf::report
