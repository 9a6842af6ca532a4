// The stored text of programs and results. Two are equal in every field if their texts are.
#pragma once

#include "serialization/Json.h"
#include "unit/report/Programs.h"

namespace chrconf::serialization {

template <typename T>
std::string textOf(const T &Value) {
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  llvm::json::OStream Out(Stream);
  if constexpr (std::is_same_v<T, Program>)
    writeProgram(Out, Value);
  else if constexpr (std::is_same_v<T, Result>)
    writeResult(Out, Value);
  else
    writeTerms(Out, Value);
  return Stream.str();
}

} // namespace chrconf::serialization
