#include "prolog/read/LostClauses.h"

#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

static bool isOrdinaryDirective(const Token &Word) {
  return Word.Form == Token::Kind::Atom && !Word.Text.starts_with("chr_") &&
         !isAnyOf(make(Word.Text),
                  {"constraints", "op", "include", "module", "dynamic", "multifile", "if", "elif",
                   "else", "endif", "set_prolog_flag"},
                  0);
}

/// \p Opening are the tokens before a neck, or the first two of a fact.
static bool isOrdinaryHead(const std::vector<Token> &Opening) {
  // A full stop before the neck, even one that ends no clause, may have ended a declaration.
  return std::none_of(Opening.begin(), Opening.end(), [](const Token &T) {
    return T.Form == Token::Kind::Error ||
           isAnyOf(make(T.Text),
                   {".", "constraints", "operator", "option", "handler", "chr_constraint",
                    "chr_type", "term_expansion", "goal_expansion"},
                   0);
  });
}

void LostClauses::report(const Sentence &Read, const Location &Loc, ConsultedFile &File) {
  const std::string Message = "syntax error: " + Read.Error;
  const bool IsDirective = Read.Opening[0].Text == ":-" || Read.Opening[0].Text == "?-";
  File.HasUnreadCode = true;
  if (Read.HasArrow || (!Read.HasNeck && !Read.IsOneTerm) ||
      !(IsDirective ? isOrdinaryDirective(Read.Opening[1]) : isOrdinaryHead(Read.Opening)))
    return File.reportWithGap(Loc, Message);
  for (const Token &T : Read.Opening) {
    if (IsDirective || (T.Form != Token::Kind::Atom && T.Form != Token::Kind::QuotedAtom) ||
        isProtected({T.Text, 2}) || isProtected({T.Text, 0}))
      continue;
    File.Code.PartlyUnread.insert(T.Text);
    // Of a head such as `name(...)`, only that name can be called.
    if (&T == Read.Opening.data() || !Read.Opening[1].is('('))
      Heads.emplace_back(T.Text, File.Errors.size());
  }
  File.report(Loc, Message, true);
}

/// The names that the rules and comments of \p File hold, and those in the clauses of any of these.
static std::set<Name> namesNeeded(const ConsultedFile &File) {
  Terms Open;
  for (const std::vector<LocatedTerm> *Part : {&File.Rules, &File.Members})
    for (const LocatedTerm &S : *Part)
      Open.push_back(is(S.Value, "@", 2) ? S.Value.arg(1) : S.Value);
  std::set<Name> Found;
  const auto &Predicates = File.Code.Predicates;
  while (!Open.empty()) {
    const Term Next = Open.back();
    Open.pop_back();
    forEachSubterm(Next, [&](const Term &T) {
      if (!T.isCompound() || !Found.insert(T.name()).second)
        return;
      for (auto Own = Predicates.lower_bound({T.name(), 0});
           Own != Predicates.end() && Own->first.first == T.name(); ++Own)
        for (const PredicateClause &C : Own->second)
          Open.insert(Open.end(), {C.Head, C.Body});
    });
  }
  return Found;
}

void LostClauses::markNeeded(ConsultedFile &File) const {
  if (Heads.empty())
    return;
  const std::set<Name> Needed = namesNeeded(File);
  for (const auto &[Head, Index] : Heads)
    if (Index < File.Errors.size() && Needed.contains(Head))
      File.Errors[Index].IsHarmless = false;
}

} // namespace chrconf::prolog
