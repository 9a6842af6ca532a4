// What the two syntaxes share while they print: the text so far, its limit, and names.
#pragma once

#include "ir/Print.h"

namespace chrconf::print {

/// Where a term stands, which decides how equations and `false` are written.
enum class Role : uint8_t { Value, Guard, Goal };

class Writer {
public:
  explicit Writer(const Printer &Style) : Style(Style) {}
  virtual ~Writer() = default;

  /// Writes \p T so that it can stand between commas.
  virtual void item(const Term &T, Role As) = 0;
  /// \p Locals are the variables that the guard may bind.
  virtual void guard(const Term &Condition, Terms Locals) = 0;
  virtual void rule(const Rule &R) = 0;
  virtual void invariant(const Invariant &I) = 0;

  void items(const Terms &Items, Role As, std::string_view Separator = ", ");
  std::string take();

protected:
  void put(std::string_view Text) {
    if (!isFull())
      Out += Text;
  }
  bool isFull() const { return Out.size() > Style.Limit; }
  /// The caller's spelling of \p T, or nothing.
  std::string spelling(const Term &T) const { return Style.Spell ? Style.Spell(T) : ""; }

  /// Runs \p Write, unless the text is full or the nesting would endanger the stack.
  template <typename Fn>
  void nested(Fn &&Write) {
    if (Depth > 2 * limits::Nesting)
      put("...");
    else if (!isFull()) {
      ++Depth;
      Write();
      --Depth;
    }
  }

private:
  const Printer &Style;
  std::string Out;
  size_t Depth = 0;
};

std::unique_ptr<Writer> cxxWriter(const Printer &Style);
std::unique_ptr<Writer> prologWriter(const Printer &Style);

/// The shortest text that reads back as the finite \p Value. It has a decimal point.
std::string floatText(double Value, bool Single);
/// The variables of \p Guard that are in none of \p Heads.
Terms localsOf(const Term &Guard, const Terms &Heads);

} // namespace chrconf::print
