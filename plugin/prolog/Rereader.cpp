#include "prolog/Rereader.h"

#include "ir/Print.h"
#include "ir/print/Restrictions.h"
#include "prolog/lower/Specialize.h"
#include "prolog/read/Reader.h"
#include "prolog/read/Text.h"

#include <algorithm>

namespace chrconf::prolog {

static const Printer Style{Syntax::Prolog, limits::FileBytes};

/// None if \p Source has a syntax error or is larger than a rule may be.
static std::optional<LocatedTerm> parse(const std::string &Source, const std::string &Path) {
  const std::u32string Text = decode(Source);
  const SyntaxSettings Standard;
  const std::optional<Sentence> Read = Reader(Text, Standard).next();
  if (!Read || !Read->Value || Read->TooDeep || Read->Value.size() > limits::RuleNodes)
    return std::nullopt;
  return LocatedTerm{Read->Value, Read->Variables, {Path}};
}

/// \p Written, which is a whole rule, with \p Guard after its other conditions.
static Term guarded(const Term &Written, const Term &Guard) {
  Terms Args = Written.args();
  if (is(Written, "@", 2))
    Args[1] = guarded(Args[1], Guard);
  else if (is(Written, "pragma", 2))
    Args[0] = guarded(Args[0], Guard);
  else if (is(Args[1], "|", 2))
    Args[1] = make("|", {make(",", {Args[1].arg(0), Guard}), Args[1].arg(1)});
  else
    Args[1] = make("|", {Guard, Args[1]});
  return Written.withArgs(std::move(Args));
}

std::shared_ptr<const Program> Rereader::withGuard(const Rule &Target, const Term &Guard) const {
  const std::optional<LocatedTerm> Read = parse(Style.guard(Guard) + " .", File.Path);
  ConsultedFile Changed = File;
  const auto Found =
      std::find_if(Changed.Rules.begin(), Changed.Rules.end(), [&](const LocatedTerm &S) {
        return std::tie(S.Loc.File, S.Loc.Line, S.Loc.Column) ==
               std::tie(Target.Loc.File, Target.Loc.Line, Target.Loc.Column);
      });
  if (!Read || Found == Changed.Rules.end())
    return nullptr;
  const Terms Known = variablesOf({Found->Value});
  const Term Pasted = mapVariables(Read->Value, [&](const Term &V) {
    for (const Term &Old : Known)
      if (Old.name() == V.name() && V.name() != "_")
        return Old;
    return Term::variable(Found->Variables + V.id(), V.name());
  });
  Found->Value = guarded(Found->Value, Pasted);
  Found->Variables += Read->Variables;
  return lower(std::move(Changed));
}

std::shared_ptr<const Program> Rereader::withRule(const Rule &Added) const {
  const std::optional<LocatedTerm> Read = parse(Style.rule(Added), File.Path);
  if (!Read)
    return nullptr;
  ConsultedFile Changed = File;
  Changed.Rules.push_back(*Read);
  return lower(std::move(Changed));
}

std::shared_ptr<const Program> Rereader::withInvariant(const Invariant &Added) const {
  const std::optional<LocatedTerm> Read =
      parse("never(" + Style.invariant(Added) + ").", File.Path);
  if (!Read)
    return nullptr;
  ConsultedFile Changed = File;
  Changed.Members.push_back(*Read);
  return lower(std::move(Changed));
}

/// Does what the option `mode` does. False if the file says otherwise, or is written for a system
/// without `chr_option`.
static bool declareMode(ConsultedFile &File, const Term &Mode) {
  const Term Plain = Mode.withArgs(Terms(Mode.arity(), make("?")));
  for (LocatedTerm &Declared : File.Declarations) {
    if (Declared.Value == Plain && !File.NamesHandler) {
      Declared.Value = Mode;
      return true;
    }
  }
  return false;
}

std::shared_ptr<const Program>
Rereader::withContract(const std::vector<Restriction> &Members) const {
  ConsultedFile Changed = File;
  for (const Restriction &R : Members) {
    const bool IsMode = R.Form == Restriction::Kind::Mode;
    const std::optional<LocatedTerm> Read =
        parse(IsMode ? printMode(R) + "." : "never(" + Style.invariant(R.Never) + ").", File.Path);
    if (!Read || (IsMode && !declareMode(Changed, Read->Value)))
      return nullptr;
    if (!IsMode)
      Changed.Members.push_back(*Read);
  }
  return lower(std::move(Changed));
}

std::shared_ptr<const Specialization>
Rereader::specialized(const std::vector<Constraint> &Wanted) const {
  return std::make_shared<Specialization>(specialize(File, Wanted));
}

uint64_t Rereader::size() const {
  uint64_t Total = File.Declarations.size() + File.Types.size();
  for (const std::vector<LocatedTerm> *Part : {&File.Rules, &File.Members, &File.Directives})
    for (const LocatedTerm &S : *Part)
      Total += S.Value.size();
  for (const auto &[Indicator, Clauses] : File.Code.Predicates)
    for (const PredicateClause &C : Clauses)
      Total += C.Head.size() + C.Body.size();
  return Total;
}

std::shared_ptr<const Program> Rereader::lower(ConsultedFile Changed) const {
  const Loaded Read = Lower(std::move(Changed));
  return Read.Source && Read.Source->Gaps.size() == File.Gaps.size() ? Read.Source : nullptr;
}

} // namespace chrconf::prolog
