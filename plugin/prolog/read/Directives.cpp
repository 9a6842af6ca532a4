#include "prolog/read/Directives.h"

#include "ir/Program.h"
#include "prolog/PrologTerms.h"
#include "prolog/read/SideEffects.h"
#include "prolog/read/Text.h"

#include <filesystem>
#include <set>

namespace chrconf::prolog {

namespace fs = std::filesystem;

void applySyntax(const Term &Goal, SyntaxSettings &Syntax) {
  if (isAnyOf(Goal, {"op", "operator", "global_op", "local_op"}, 3) && isInteger(Goal.arg(0)) &&
      isAtom(Goal.arg(1)) && Type::integer(16).fits(Goal.arg(0).intValue())) {
    for (const Term &Item : itemsOf(is(Goal.arg(2), ":", 2) ? Goal.arg(2).arg(1) : Goal.arg(2)))
      if (const Term &Symbol = is(Item, ":", 2) ? Item.arg(1) : Item; isAtom(Symbol))
        Syntax.Table.define(static_cast<int>(Goal.arg(0).intValue()), Goal.arg(1).name().str(),
                            Symbol.name());
  } else if (is(Goal, "set_prolog_flag", 2) && is(Goal.arg(0), "double_quotes", 0)) {
    using enum SyntaxSettings::Quotes;
    for (const auto &[Flag, Value] :
         {std::pair("string", String), {"codes", Codes}, {"chars", Chars}, {"atom", Atom}})
      if (is(Goal.arg(1), Flag, 0))
        Syntax.DoubleQuotes = Value;
  } else if (isAnyOf(Goal, {"local", "export"}, 1)) {
    for (const Term &Item : itemsOf(Goal.arg(0)))
      applySyntax(Item, Syntax);
  } else if (isAnyOf(Goal, {"handler", "lib"}, 1)) {
    Syntax.IsForOlderSystem = true;
  } else if (is(Goal, "module", 2)) {
    for (const Term &Item : itemsOf(Goal.arg(1)))
      applySyntax(Item, Syntax);
  }
}

bool isSyntaxDirective(const Term &Goal) {
  if (isAnyOf(Goal, {"op", "operator", "global_op", "local_op"}, 3))
    return !Goal.hasVariables();
  return is(Goal, "set_prolog_flag", 2) && is(Goal.arg(0), "double_quotes", 0) &&
         isAtom(Goal.arg(1));
}

/// The path that `a/b` or `'a/b'` spells; empty for other terms.
static std::string pathOf(const Term &T) {
  std::string Path;
  for (const Term &Segment : split("/", T)) {
    if (!isAtom(Segment) && !isString(Segment))
      return {};
    Path += (Path.empty() ? "" : "/") + Segment.name().str();
  }
  return Path;
}

std::optional<std::string> findFile(const Term &Specification, const std::string &From) {
  const std::string Relative = pathOf(Specification);
  if (Relative.empty() || Relative.find('\0') != std::string::npos)
    return std::nullopt;
  for (const char *Extension : {".pl", ".prolog", "", ".chr"}) {
    const fs::path Candidate = fs::path(From).parent_path() / (Relative + Extension);
    std::error_code Ignored;
    if (fs::is_regular_file(Candidate, Ignored))
      return Candidate.lexically_normal().string();
  }
  return std::nullopt;
}

static void importOperators(const Term &Specification, const std::string &From,
                            SyntaxSettings &Syntax, std::set<std::string> &Visited, Imports &Out) {
  constexpr size_t MaxFiles = 64;
  if (is(Specification, "library", 1))
    Syntax.Table.import(fs::path(pathOf(Specification.arg(0))).filename().string());
  const std::optional<std::string> Path = findFile(Specification, From);
  Out.AreModules &= Path || is(Specification, "library", 1);
  if (!Path || Visited.size() >= MaxFiles || !Visited.insert(*Path).second)
    return;
  std::string Ignored;
  const std::u32string Text = decode(readBytes(*Path, Ignored).value_or(""));
  Reader Sentences(Text, Syntax);
  bool IsModule = false;
  while (const std::optional<Sentence> Read = Sentences.next()) {
    if (!Read->Value || !Read->Value.isCompound())
      continue;
    if (!isAnyOf(Read->Value, {":-", "?-"}, 1)) {
      const Term &Whole = Read->Value;
      const Term Head =
          isAnyOf(Whole, {":-", "-->", "=>", "?-"}, 2) ? split(",", Whole.arg(0))[0] : Whole;
      // A module's own expansions apply only within it.
      if (const Term &Hook = is(Head, ":", 2) ? Head.arg(1) : Head;
          Out.GapReason.empty() && (!IsModule || is(Head, ":", 2)))
        Out.GapReason = whyMeaningChanges(Hook);
      if (!IsModule && Head.isCompound())
        Out.Defined.insert(make(is(Whole, "-->", 2) ? "//" : "/",
                                {make(Head.name()), Term::integer(Head.arity())}));
      continue;
    }
    for (const Term &Goal : split(",", Read->Value.arg(0))) {
      forEachSubterm(Goal, [&Out](const Term &Part) {
        if (Out.GapReason.empty() && !isSyntaxDirective(Part))
          Out.GapReason = whyMeaningChanges(Part);
      });
      // A module keeps to itself what it does not export.
      if (!IsModule && !is(Goal, "set_prolog_flag", 2))
        applySyntax(Goal, Syntax);
      if (is(Goal, "reexport", 1) ||
          (!IsModule && isAnyOf(Goal, {"use_module", "ensure_loaded", "consult", "include"}, 1)))
        for (const Term &Item : itemsOf(Goal.arg(0)))
          importOperators(Item, *Path, Syntax, Visited, Out);
      if (is(Goal, "module", 2) || (!IsModule && isAnyOf(Goal, {"dynamic", "chr_constraint"}, 1)))
        Out.Defined.insert(Goal.args().back());
      IsModule |= is(Goal, "module", 2);
      Out.MayCallBack |= isAnyOf(Goal, {"meta_predicate", "module_transparent"}, 1);
    }
  }
  Out.AreModules &= IsModule;
}

Imports importFrom(const Term &Specification, const std::string &From, SyntaxSettings &Syntax) {
  std::set<std::string> Visited;
  Imports Out;
  importOperators(Specification, From, Syntax, Visited, Out);
  return Out;
}

} // namespace chrconf::prolog
