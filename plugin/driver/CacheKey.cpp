// What a cached result depends on.

#include "SourceDigest.h"
#include "driver/Cache.h"
#include "serialization/Hash.h"
#include "serialization/Json.h"

#include <set>

namespace chrconf::driver {

static Term tupleOf(Terms Parts) { return Term::compound("", std::move(Parts)); }

static Term symbolsTerm(const Symbols &All) {
  Terms Parts;
  for (const Symbol &S : All)
    Parts.push_back(Term::compound(S.Functor, {Term::integer(S.Arity)}));
  return tupleOf(std::move(Parts));
}

/// What the stored form of \p Source leaves out, apart from its usage. No result depends on its
/// misuses, and the evaluator's fingerprint stands for the other services.
static Terms unstoredParts(const Program &Source) {
  const auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
               InOrder, Inputs, Examples, ArgumentTypes] = Source.Declared;
  const auto &[Samples, Used, Misuses, Evaluator, Editor, Reader, Machine] = Source.FrontEnd;
  Terms Parts{Term::string(Evaluator ? serialization::digest(Evaluator->fingerprint()) : ""),
              Term::boolean(InOrder), symbolsTerm(Inputs.Facts), symbolsTerm(Inputs.Commands)};
  for (const Rule &R : Source.Rules)
    Parts.push_back(Term::integer(R.PassiveHeads));
  for (const auto &[Loc, Query, Expected] : Examples)
    Parts.push_back(tupleOf({tupleOf(Query), tupleOf(Expected)}));
  return Parts;
}

static Terms usageParts(const Program &Source) {
  const auto &[Called, IsExported, Queries, Clauses, AddedByPredicates, HasUnknownCalls] =
      Source.FrontEnd.Used;
  Terms Parts{symbolsTerm(Called), Term::boolean(IsExported), Term::boolean(HasUnknownCalls),
              tupleOf(Clauses), Term::integer(Queries.size())};
  for (const Terms &Query : Queries)
    Parts.push_back(tupleOf(Query));
  for (const auto &[Id, Added] : AddedByPredicates)
    Parts.push_back(tupleOf({Term::integer(Id), symbolsTerm(Added)}));
  return Parts;
}

/// Writes the \p Parts of \p Source, and of each module below it that is not among \p Seen.
static void writeParts(llvm::json::OStream &Out, const Program &Source,
                       Terms (*Parts)(const Program &), std::set<const Program *> &Seen) {
  if (!Seen.insert(&Source).second)
    return;
  serialization::writeTerms(Out, Parts(Source));
  for (const Module &Included : Source.Modules)
    writeParts(Out, *Included.Source, Parts, Seen);
}

/// A hash of the values that \p Write writes.
static std::string digestOf(llvm::function_ref<void(llvm::json::OStream &)> Write) {
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  llvm::json::OStream Out(Stream);
  Out.array([&] { Write(Out); });
  return serialization::digest(Stream.str());
}

std::string cacheKey(const Program &Source, const Settings &Config) {
  // The settings are unpacked whole, so that a new one does not compile until it is part of the
  // key.
  const auto &[Allowed, Depth, States, Peaks, Solver, Diagrams, Trace, Skipped, Repairs, InOrder,
               AlwaysConfluence, KnownLoops] = Config;
  const llvm::json::Value Options{static_cast<int>(Allowed),
                                  Depth,
                                  States,
                                  Peaks,
                                  Solver,
                                  Diagrams,
                                  Trace,
                                  Skipped.to_string(),
                                  Repairs,
                                  InOrder,
                                  AlwaysConfluence,
                                  KnownLoops};
  return digestOf([&](llvm::json::OStream &Out) {
    Out.value(CHRCONF_VERSION " " CHRCONF_SOURCE_DIGEST);
    Out.value(Options);
    serialization::writeProgram(Out, Source, serialization::Places::Omit);
    std::set<const Program *> Seen;
    writeParts(Out, Source, unstoredParts, Seen);
  });
}

std::string keyWithUsage(const std::string &Key, const Program &Source) {
  return digestOf([&](llvm::json::OStream &Out) {
    Out.value(Key);
    std::set<const Program *> Seen;
    writeParts(Out, Source, usageParts, Seen);
  });
}

} // namespace chrconf::driver
