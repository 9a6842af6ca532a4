// Goes through the sentences of a file, and sorts them into rules, declarations and clauses.

#include "prolog/read/Comments.h"
#include "prolog/read/Conditionals.h"
#include "prolog/read/ConsultedFile.h"
#include "prolog/read/Directives.h"
#include "prolog/read/LostClauses.h"
#include "prolog/read/OlderSystems.h"
#include "prolog/read/SampleQueries.h"
#include "prolog/read/SideEffects.h"
#include "prolog/read/Text.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace chrconf::prolog {

namespace {

constexpr size_t MaxIncludes = 1000;
constexpr size_t MaxIncludeDepth = 64;
constexpr Int MaxArity = 1024;
/// Bounds the memory for a file's ordinary clauses. Those past it count as unread.
constexpr size_t MaxKeptNodes = 1000000;

bool isRule(const Term &T) {
  if (is(T, "@", 2))
    return true;
  return is(T, "pragma", 2) ? isRule(T.arg(0)) : isAnyOf(T, {"<=>", "==>"}, 2);
}

/// Whether \p T is a clause with a rule inside it, as after a missing full stop.
bool holdsRule(const Term &T) {
  return isAnyOf(T, {":-", "-->", "=>"}, 2) && (isRule(T.arg(0)) || isRule(T.arg(1)));
}

bool changesClauses(const Term &T) {
  return T.isCompound() && isAnyOf(T,
                                   {"assert", "asserta", "assertz", "retract", "retractall",
                                    "abolish", "erase", "consult", "load_files"},
                                   T.arity());
}

/// Whether \p T is `option(mode, ...)`, the old way to declare a constraint's modes.
bool isModeOption(const Term &T) { return is(T.arg(0), "mode", 0) && T.arg(1).isCompound(); }

class Consulter {
public:
  explicit Consulter(ConsultedFile &Out) : Out(Out) {}

  void read(std::string_view Bytes, const std::string &Path) {
    TotalBytes += Bytes.size();
    if (TotalBytes > limits::FileBytes) {
      Out.reportLimit({Path}, "the input is larger than the limit of " +
                                  std::to_string(limits::FileBytes >> 20U) + " MiB");
      return;
    }
    const std::u32string Text = decode(Bytes);
    if (Text.find(U'\0') < 256) {
      Out.reportLimit({Path}, "this is not a text file");
      return;
    }
    Including.push_back(Path);
    const size_t Outer = Branches.depth();
    std::set<Term> Checked;
    Reader Sentences(Text, Syntax);
    Location End{Path, static_cast<unsigned>(1 + std::count(Text.begin(), Text.end(), U'\n')),
                 static_cast<unsigned>(Text.size() - Text.rfind(U'\n'))};
    while (!Out.Refused) {
      const std::optional<Sentence> Read = Sentences.next();
      readComments(Sentences);
      if (!Read)
        break;
      if (Read->Value && is(Read->Value, "end_of_file", 0) && !Branches.skipping()) {
        Samples.addBlock(std::u32string_view(Text).substr(Read->Start.Offset));
        End = locate(Read->Start);
        break;
      }
      handle(*Read);
      for (const LocatedTerm &S : std::exchange(Encodings, {}))
        if (Checked.insert(S.Value).second && !isHarmlessEncoding(S.Value, Bytes, Text))
          Out.addGap(S.Loc, "the file's text is not the same in this encoding");
    }
    Branches.closeDownTo(Outer, Out);
    Including.pop_back();
    Out.End = std::move(End); // The outermost file ends last.
  }

  void finish() {
    for (const Functor &F : DefinedElsewhere)
      if (!isProtected(F))
        Out.Code.Open.insert(F);
    for (const Functor &F : Grammar)
      if (Out.Code.Open.insert(F).second && !Dynamic.contains(F) &&
          !Out.Code.PartlyUnread.contains(F.first))
        Out.Code.Grammar.insert(F);
    for (const Functor &F : Dynamic)
      if (Out.Code.Open.insert(F).second && !Out.Code.PartlyUnread.contains(F.first))
        Out.Code.Dynamic.insert(F);
    if (!MayAssert)
      Out.Code.AsLoaded = Out.Code.Dynamic;
    Out.Syntax = std::make_shared<const Operators>(Syntax.Table);
    Out.SampleQueries = Samples.parse(Syntax);
    // Every module sees the predicates of `user`.
    Out.HasUnreadCode |= !DefinedElsewhere.empty() && Out.Code.Module == "user";
    if (Out.HoldsSets)
      Out.Gaps[SetsGap].Known = Program::Gap::Meaning::Sets;
    Out.MayLackDeclarations = !Out.Gaps.empty();
    addGapsForSideEffects(Out);
    Lost.markNeeded(Out);
  }

private:
  Location locate(Position At) const { return {Including.back(), At.Line, At.Column}; }
  void addGapIfConditional(const Location &Loc) {
    if (Branches.doubtful())
      Out.addGap(
          Loc,
          "whether this is loaded depends on an ':- if' that only running the file can decide");
  }

  void readComments(Reader &Sentences) {
    const std::vector<Comment> Comments = Sentences.takeComments();
    const std::vector<std::u32string_view> Blocks = Sentences.takeBlockComments();
    if (Branches.skipping())
      return;
    Samples.addLineComments(Comments);
    for (const std::u32string_view Block : Blocks)
      Samples.addBlock(Block);
    readMarkedComments(Comments, Syntax, [&](const Sentence &Read) {
      if (!Read.Value)
        Out.reportWithGap(locate(Read.ErrorAt),
                          "syntax error in a 'chrconf:' comment: " + Read.Error);
      else if (fitsInMemory(Read.Value))
        Out.Members.push_back({Read.Value, Read.Variables, locate(Read.Start)});
      else
        Out.reportWithGap(locate(Read.Start), "the 'chrconf:' comments are too large");
    });
  }

  void handle(const Sentence &Read) {
    if (!Read.Value) {
      MayAssert = true;
      if (!Branches.skipping())
        Lost.report(Read, locate(Read.ErrorAt), Out);
      return;
    }
    const LocatedTerm S = inStandardForm({Read.Value, Read.Variables, locate(Read.Start)});
    MayAssert |= anySubterm(S.Value, changesClauses);
    const bool IsDirective = isAnyOf(S.Value, {":-", "?-"}, 1);
    if ((IsDirective && Branches.follow(S.Value.arg(0), S.Loc, Out)) || Branches.skipping())
      return;
    if (isRule(S.Value) || holdsRule(S.Value) || (IsDirective && isRule(S.Value.arg(0)))) {
      addRule(S, Read.TooDeep);
    } else if (IsDirective) {
      directives({S.Value.arg(0), S.Variables, S.Loc});
    } else if (isAnyOf(S.Value, {"constraints", "handler", "chr_constraint", "chr_type"}, 1) ||
               is(S.Value, "operator", 3) || is(S.Value, "option", 2)) {
      directive(S);
    } else if (const Term Delayed = delayedGoal(S.Value)) {
      if (!isProtected(functorOf(Delayed)))
        Out.Code.Open.insert(functorOf(Delayed));
    } else {
      addClause(S);
    }
  }

  void addRule(const LocatedTerm &S, bool TooDeep) {
    addGapIfConditional(S.Loc);
    KeptRuleNodes += S.Value.size();
    Out.KeepsReaddedHeads |=
        anySubterm(S.Value, [](const Term &Part) { return is(Part, "already_in_heads", 0); });
    if (!isRule(S.Value))
      Out.reportWithGap(S.Loc,
                        "this rule is part of a clause or a directive, where CHR does not see it");
    else if (TooDeep)
      Out.reportLimit(S.Loc, "this rule is nested deeper than the limit of " +
                                 std::to_string(limits::Nesting) + " levels");
    else if (S.Value.size() > limits::RuleNodes)
      Out.reportLimit(S.Loc, "this rule is larger than the limit of " +
                                 std::to_string(limits::RuleNodes) + " subterms");
    else if (Out.Rules.size() == limits::Rules)
      Out.reportLimit(S.Loc,
                      "there are more rules than the limit of " + std::to_string(limits::Rules));
    else if (KeptRuleNodes > MaxKeptNodes)
      Out.reportLimit(S.Loc, "the rules together are larger than the limit of " +
                                 std::to_string(MaxKeptNodes) + " subterms");
    else
      Out.Rules.push_back(S);
  }

  void directives(const LocatedTerm &S) {
    for (const Term &Part : split(",", S.Value)) {
      Term Goal = Out.Code.unqualified(Part);
      // Every module sees the operators of `user`.
      if (is(Goal, ":", 2) && is(Goal.arg(0), "user", 0) && is(Goal.arg(1), "op", 3))
        Goal = Term(Goal.arg(1));
      if (is(Goal, ",", 2))
        directives({Goal, S.Variables, S.Loc});
      else
        directive({Goal, S.Variables, S.Loc});
    }
  }

  void option(const Term &Option, const Term &Value, const Location &Loc) {
    if ((is(Option, "debug", 0) && is(Value, "off", 0)) ||
        (is(Option, "optimize", 0) && is(Value, "full", 0))) {
      Out.ChecksTypes = false;
      Out.Optimizes |= !Branches.doubtful();
    } else if (is(Option, "debug", 0)) {
      Out.Optimizes = false;
    }
    Out.KeepsReaddedHeads |= is(Option, "already_in_heads", 0) && !is(Value, "off", 0);
    if (is(Option, "already_in_store", 0)) {
      // The option may be switched between declarations, for some constraints only.
      Out.HoldsSets = is(Value, "on", 0) && !SetsOptionSeen && !Branches.doubtful();
      SetsOptionSeen = true;
    }
    if (is(Option, "check_guard_bindings", 0)) {
      addGapIfConditional(Loc);
      Out.LocksGuards = is(Value, "on", 0);
      Out.GuardBindingRaises = is(Value, "error", 0);
    } else if (!isHarmlessOption(Option, Value)) {
      Out.addGap(Loc, "the option '" + Option.name().str() + "' may change what the rules mean");
      if (is(Option, "already_in_store", 0))
        SetsGap = Out.Gaps.size() - 1;
    }
  }

  void directive(const LocatedTerm &S) {
    const Term &Goal = S.Value;
    applySyntax(Goal, Syntax);
    if (isSyntaxDirective(Goal)) {
      addGapIfConditional(S.Loc);
    } else if (isAnyOf(Goal, {"chr_constraint", "constraints"}, 1)) {
      addGapIfConditional(S.Loc);
      for (const Term &Item : itemsOf(Goal.arg(0)))
        declare(is(Item, "#", 2) ? Item.arg(0) : Item, S.Loc);
    } else if (isAnyOf(Goal, {"option", "chr_option"}, 2) && isModeOption(Goal)) {
      addGapIfConditional(S.Loc);
      declare(Goal.arg(1), S.Loc);
    } else if (is(Goal, "chr_type", 1)) {
      Out.Types.push_back(Goal.arg(0));
    } else if (isAnyOf(Goal, {"option", "chr_option"}, 2)) {
      option(Goal.arg(0), Goal.arg(1), S.Loc);
    } else if (is(Goal, "encoding", 1)) {
      Encodings.push_back({Goal.arg(0), S.Variables, S.Loc});
    } else if (is(Goal, "chr_preprocessor", 1)) {
      Out.addGap(S.Loc, "a preprocessor rewrites the rules");
    } else if ((is(Goal, "module", 2) || is(Goal, "handler", 1)) && isAtom(Goal.arg(0))) {
      Out.Label = Out.Label.empty() ? Goal.arg(0).name().str() : Out.Label;
      Out.Code.Module = Goal.arity() == 2 ? Goal.arg(0).name() : Out.Code.Module;
      if (Goal.arity() == 2)
        addExports(Goal.arg(1));
      Out.NamesHandler |= Goal.arity() == 1;
    } else if (is(Goal, "export", 1)) {
      addExports(Goal.arg(0));
    } else if (is(Goal, "include", 1)) {
      include(Goal.arg(0), S.Loc);
    } else if (isAnyOf(Goal, {"use_module", "reexport", "ensure_loaded", "consult"}, 1) ||
               isAnyOf(Goal, {"use_module", "reexport"}, 2) || isCons(Goal)) {
      for (const Term &Item : itemsOf(isCons(Goal) ? Goal : Goal.arg(0))) {
        MayAssert |= !is(Item, "library", 1);
        if (Imported.size() < MaxIncludes && Imported.insert(Item).second)
          import(Item, S.Loc);
        if (!isCons(Goal) && Goal.arity() == 2 && !is(Item, "library", 1))
          open(Goal.arg(1), DefinedElsewhere);
      }
    } else if (is(Goal, "lib", 1)) {
      importFrom(make("library", Goal.args()), Including.back(), Syntax);
    } else if (isAnyOf(Goal, {"dynamic", "thread_local"}, 1)) {
      open(Goal.arg(0), Dynamic);
    } else if (isAnyOf(Goal, {"multifile", "table"}, 1)) {
      open(Goal.arg(0), Out.Code.Open);
      if (is(Goal, "multifile", 1))
        open(Goal.arg(0), Out.Multifile);
    } else if (!fitsInMemory(Goal)) {
      Out.addGap(S.Loc, "the clauses and directives are too large to be read whole");
    } else if (Goal.isCompound() && !is(Goal, "local", 1)) {
      Out.Directives.push_back(S);
    }
  }

  void addExports(const Term &List) {
    for (const Term &Item : itemsOf(List))
      if (const std::optional<Functor> F = indicated(Item))
        Out.Exports.insert(*F);
  }

  void import(const Term &Specification, const Location &Loc) {
    const Imports Brought = importFrom(Specification, Including.back(), Syntax);
    for (const Term &Defined : Brought.Defined)
      open(Defined, DefinedElsewhere);
    Out.LoadsChr |= Specification == make("library", {make("chr")});
    Out.LoadsPlainFiles |= !Brought.AreModules;
    Out.HasUnreadCode |= !Brought.AreModules || Brought.MayCallBack;
    if (!Brought.GapReason.empty())
      Out.addGap(Loc, "in a file that this loads, " + Brought.GapReason);
  }

  /// Marks each predicate that \p Specification mentions, however it is wrapped.
  static void open(const Term &Specification, std::set<Functor> &Into) {
    forEachSubterm(Specification, [&](const Term &T) {
      if (isAnyOf(T, {"/", "//"}, 2) && isInteger(T.arg(1)) && T.arg(0).isCompound()) {
        const Term &Symbol = is(T.arg(0), ":", 2) ? T.arg(0).arg(1) : T.arg(0);
        const auto Arity = static_cast<size_t>(T.arg(1).intValue());
        Into.insert({Symbol.name(), Arity + (is(T, "//", 2) ? 2 : 0)});
      } else if (T.isCompound() && T.arity() > 0 && !isCons(T) &&
                 !isAnyOf(T, {",", ":", "as"}, 2)) {
        Into.insert(functorOf(T));
      }
    });
  }

  void declare(Term Item, const Location &Loc) {
    // ECLiPSe may give a constraint a priority, which only orders the rules.
    if (is(Item, ":", 2) && indicated(Item.arg(0)))
      Item = Term(Item.arg(0));
    if (is(Item, "/", 2) && isAtom(Item.arg(0)) && isInteger(Item.arg(1))) {
      const Int Arity = Item.arg(1).intValue();
      Item = Arity < 0 || Arity > MaxArity
                 ? Term::integer(Arity)
                 : make(Item.arg(0).name(), Terms(static_cast<size_t>(Arity), make("?")));
    }
    if (!Item.isCompound())
      Out.reportWithGap(Loc, "expected 'name/arity' or 'name(modes)' in this declaration");
    else if (!fitsInMemory(Item))
      Out.reportLimit(Loc, "the declarations and clauses are larger than the limit of " +
                               std::to_string(MaxKeptNodes) + " subterms");
    else
      addDeclaration({Item, 0, Loc});
  }

  /// A constraint may be declared twice, as by its arity and then by its modes.
  void addDeclaration(const LocatedTerm &S) {
    const auto [Entry, IsNew] = Declared.try_emplace(functorOf(S.Value), Out.Declarations.size());
    Out.Code.Constraints.insert(Entry->first);
    if (IsNew)
      Out.Declarations.push_back(S);
    else if (Out.Declarations[Entry->second].Value.args() == Terms(S.Value.arity(), make("?")))
      Out.Declarations[Entry->second] = S;
  }

  void include(const Term &Specification, const Location &Loc) {
    const std::optional<std::string> Path = findFile(Specification, Including.back());
    if (!Path) {
      const std::string Spelled = Specification.name().str();
      Out.reportWithGap(Loc, "cannot find the included file" +
                                 (isAtom(Specification) ? " '" + Spelled + "'" : std::string()));
      return;
    }
    const auto IsSameFile = [&](const std::string &Other) {
      std::error_code Ignored;
      return std::filesystem::equivalent(Other, *Path, Ignored);
    };
    std::string Error;
    if (std::any_of(Including.begin(), Including.end(), IsSameFile))
      Out.reportWithGap(Loc, "'" + *Path + "' includes itself");
    else if (++Includes > MaxIncludes || Including.size() > MaxIncludeDepth)
      Out.reportLimit(Loc, "the includes are past the limit of " + std::to_string(MaxIncludes) +
                               " files or " + std::to_string(MaxIncludeDepth) + " levels");
    else if (const std::optional<std::string> Bytes = readBytes(*Path, Error))
      read(*Bytes, *Path);
    else
      Out.reportWithGap(Loc, "cannot read the included file '" + *Path + "': " + Error);
  }

  /// Counts \p T against `MaxKeptNodes`. Returns whether it still fits.
  bool fitsInMemory(const Term &T) {
    KeptNodes += T.size();
    return KeptNodes <= MaxKeptNodes;
  }

  void addClause(const LocatedTerm &S) {
    const Term Whole = Out.Code.unqualified(S.Value);
    const bool HasNeck = isAnyOf(Whole, {":-", "-->", "=>"}, 2);
    const Term Left = HasNeck ? split(",", Whole.arg(0))[0] : Whole;
    const Term Head = Out.Code.unqualified(Left);
    if (!Head.isCompound() || is(Whole, ",", 2) || isAnyOf(Whole, {"\\", "|"}, 2)) {
      Out.reportWithGap(S.Loc, "this is neither a clause nor a rule; a rule needs '<=>' or '==>'");
      return;
    }
    if (const Term &Hook = is(Head, ":", 2) ? Head.arg(1) : Head;
        Hook.arity() >= 2 && isAnyOf(Hook, {"term_expansion", "goal_expansion"}, Hook.arity()))
      Out.addGap(S.Loc, "'" + Hook.name().str() + "' may add or change rules");
    const Functor F{Head.name(), Head.arity() + (is(Whole, "-->", 2) ? 2 : 0)};
    if (isProtected(F))
      return;
    if (Branches.doubtful() || is(Whole, "=>", 2) || hasInexact(Whole) ||
        (is(Whole, "-->", 2) && is(Whole.arg(0), ",", 2)))
      Out.Code.Open.insert(F);
    else if (is(Whole, "-->", 2))
      Grammar.insert(F);
    // The guard of a `=>` clause is not kept.
    Out.HasUnreadCode |= is(Whole, "=>", 2) && is(Whole.arg(0), ",", 2);
    if (fitsInMemory(Whole)) {
      Out.Code.Predicates[F].push_back({Head, HasNeck ? Whole.arg(1) : make("true"), S.Variables});
    } else {
      Out.Code.Open.insert(F);
      Out.HasUnreadCode = true;
    }
  }

  ConsultedFile &Out;
  SyntaxSettings Syntax;
  std::vector<std::string> Including;
  Conditionals Branches;
  SampleQueries Samples;
  LostClauses Lost;
  std::vector<LocatedTerm> Encodings; ///< The encodings that the last sentence asked for.
  std::set<Term> Imported;
  std::set<Functor> Dynamic;
  std::set<Functor> Grammar;
  std::set<Functor> DefinedElsewhere; ///< What the local files that are loaded define.
  bool MayAssert = false;             ///< Loading the file may change its dynamic predicates.
  bool SetsOptionSeen = false;
  size_t SetsGap = 0; ///< The gap that `already_in_store` has left.
  std::map<Functor, size_t> Declared;
  size_t TotalBytes = 0;
  size_t Includes = 0;
  size_t KeptNodes = 0;
  size_t KeptRuleNodes = 0;
};

} // namespace

ConsultedFile consult(std::string_view Bytes, const std::string &Path) {
  ConsultedFile Out{Path};
  Consulter Reading(Out);
  Reading.read(Bytes, Path);
  Reading.finish();
  if (Out.Label.empty())
    Out.Label = std::filesystem::path(Path).stem().string();
  return Out;
}

} // namespace chrconf::prolog
