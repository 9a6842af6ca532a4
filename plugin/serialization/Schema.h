// The stored name of every field. The writer and the reader both walk this one description, and a
// record that gains a field does not compile until it is listed here, or in RunSchema.h.
#pragma once

#include "serialization/Evidence.h"
#include "serialization/Names.h"

namespace chrconf::serialization {

template <typename T>
struct Field {
  const char *Key;
  T &Value;
};
template <typename T>
Field(const char *, T &) -> Field<T>;

/// A field whose term may be null.
template <typename T>
struct NullableField {
  const char *Key;
  T &Value;
};
template <typename T>
NullableField(const char *, T &) -> NullableField<T>;

/// A field that the first version of the proof file's format lacks. It is left out when its value
/// is empty, so what does not use it is stored as it always was.
template <typename T>
struct AddedField {
  const char *Key;
  T &Value;
};
template <typename T>
AddedField(const char *, T &) -> AddedField<T>;

/// A field of the proof file's format that is always an empty array, or always null.
struct UnusedField {
  const char *Key;
  bool IsArray = true;
};

/// A term, whose operands are earlier rows.
struct TermRow {
  std::string Tag; ///< "variable", "ground", "literal", "compound", or the name of an `Op`.
  Name Text;
  Type Domain;
  std::string Value; ///< A number, or a variable's id.
  std::vector<uint32_t> Args;

  /// The row of \p T, without its operands.
  static TermRow of(const Term &T);
  friend bool operator==(const TermRow &, const TermRow &) = default;
};

/// Converts to any type, so that `HasMoreFields` can count an aggregate's fields by initialising
/// it.
struct AnyValue {
  template <typename T>
  operator T() const;
};

template <typename T, size_t... Index>
constexpr bool takesValues(std::index_sequence<Index...> /*Count*/) {
  return requires { T{(static_cast<void>(Index), AnyValue{})...}; };
}

template <typename T, size_t Count>
inline constexpr bool HasMoreFields = takesValues<T>(std::make_index_sequence<Count + 1>());

/// A record as an object. \p Unstored of its fields are left out on purpose.
template <size_t Unstored = 0, typename IO, typename T, typename... Fields>
void object(IO &Io, T & /*Record*/, Fields... Listed) {
  constexpr size_t Stored = (0 + ... + (std::is_same_v<Fields, UnusedField> ? 0 : 1));
  static_assert(!HasMoreFields<T, Stored + Unstored>, "list the new field in the schema");
  Io.object(Listed...);
}

/// A record as an array. It is for those that come in great numbers: a parsed object takes 4 KB.
template <size_t Unstored = 0, typename IO, typename T, typename... Values>
void tuple(IO &Io, T & /*Record*/, Values &...Listed) {
  static_assert(!HasMoreFields<T, sizeof...(Values) + Unstored>,
                "list the new field in the schema");
  Io.tuple(Listed...);
}

/// Matches \p Record with or without `const`, so that one `fields` serves the writer and the
/// reader.
template <typename T, typename Record>
concept Is = std::is_same_v<std::remove_const_t<T>, Record>;

void fields(auto &Io, Is<TermRow> auto &X) {
  tuple(Io, X, X.Tag, X.Text, X.Domain, X.Value, X.Args);
}
void fields(auto &Io, Is<Type> auto &X) { tuple(Io, X, X.Kind, X.Bits, X.Signed, X.Spelling); }
void fields(auto &Io, Is<Location> auto &X) { tuple<1>(Io, X, X.File, X.Line, X.Column); }
void fields(auto &Io, Is<Parameter> auto &X) { tuple(Io, X, X.Ty, X.Ground); }
void fields(auto &Io, Is<Constraint> auto &X) { tuple(Io, X, X.Symbol, X.Parameters); }
void fields(auto &Io, Is<Snapshot> auto &X) { tuple(Io, X, X.Atoms, X.Builtins, X.Failed); }
void fields(auto &Io, Is<Step> auto &X) { tuple(Io, X, X.Rule, X.After); }

void fields(auto &Io, Is<Rule> auto &X) {
  object<1>(Io, X, Field{"label", X.Label}, Field{"named", X.Named}, Field{"loc", X.Loc},
            Field{"module", X.Module}, Field{"kept", X.Kept}, Field{"removed", X.Removed},
            Field{"guard", X.Guard}, Field{"body", X.Body}, Field{"hint", X.Hint},
            Field{"passive", X.Passive});
}

void fields(auto &Io, Is<Invariant> auto &X) {
  object(Io, X, Field{"loc", X.Loc}, Field{"atoms", X.Atoms}, Field{"guard", X.Guard});
}

void fields(auto &Io, Is<ArgumentType> auto &X) {
  object(Io, X, Field{"of", X.Of}, Field{"arity", X.Arity}, Field{"place", X.Place},
         Field{"constants", X.Constants});
}

void fields(auto &Io, Is<Tactic> auto &X) {
  object(Io, X, Field{"first", X.First}, Field{"second", X.Second}, Field{"left", X.Left},
         Field{"right", X.Right});
}

void fields(auto &Io, Is<Function> auto &X) {
  object<1>(Io, X, Field{"callee", X.Callee}, NullableField{"body", X.Body},
            Field{"fingerprint", X.Fingerprint});
}

void fields(auto &Io, Is<Module> auto &X) {
  object(Io, X, Field{"source", X.Source}, Field{"rules", X.Rules});
}

void fields(auto &Io, Is<Program::Gap> auto &X) {
  object(Io, X, Field{"loc", X.Loc}, Field{"reason", X.Reason}, AddedField{"known", X.Known});
}

/// The fields of a program's annotations, and its samples, are stored as fields of the program.
void fields(auto &Io, Is<Program> auto &X) {
  auto &[Label, Loc, Language, Constraints, Rules, Functions, Declared, FrontEnd, Modules, Gaps] =
      X;
  auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
         InOrder, Inputs, Examples, ArgumentTypes] = Declared;
  auto &[Samples, Used, Misuses, Evaluator, Editor, Reader, Machine] = FrontEnd;
  Io.object(Field{"label", Label}, Field{"loc", Loc}, Field{"language", Language},
            Field{"constraints", Constraints}, Field{"rules", Rules},
            Field{"invariants", Invariants}, Field{"functions", Functions}, Field{"orders", Orders},
            Field{"tactics", Tactics}, Field{"allowed-conflicts", AllowedConflicts},
            Field{"assumed-terminating", AssumedTerminating}, Field{"samples", Samples},
            Field{"modules", Modules}, Field{"assume-confluent", AssumeConfluent},
            Field{"gaps", Gaps}, AddedField{"argument-types", ArgumentTypes});
}

void fields(auto &Io, Is<Diagram> auto &X) {
  object(Io, X, Field{"first", X.First}, Field{"second", X.Second},
         Field{"alternatives", X.Alternatives}, Field{"pairing", X.Pairing}, Field{"case", X.Case},
         Field{"how", X.How}, Field{"ancestor", X.Ancestor}, Field{"left", X.Left},
         Field{"right", X.Right});
}

void fields(auto &Io, Is<Measure::Weight> auto &X) {
  object(Io, X, Field{"symbol", X.Symbol}, Field{"arity", X.Arity}, Field{"constant", X.Constant},
         Field{"arguments", X.Arguments});
}

void fields(auto &Io, Is<Measure> auto &X) {
  object(Io, X, Field{"form", X.Form}, Field{"weights", X.Weights}, Field{"anchor", X.Anchor},
         Field{"strict", X.Strict});
}

void fields(auto &Io, Is<Levelling::Height> auto &X) {
  object(Io, X, Field{"sum", X.Sum}, Field{"of-sizes", X.OfSizes});
}
void fields(auto &Io, Is<Levelling::RuleLevel> auto &X) { tuple(Io, X, X.Rule, X.Offset); }
void fields(auto &Io, Is<Levelling> auto &X) {
  object(Io, X, Field{"heights", X.Heights}, Field{"levels", X.Rules});
}

void fields(auto &Io, Is<StoredProof> auto &X) {
  object(Io, X, Field{"by", X.By}, Field{"rules", X.Rules}, Field{"ranks", X.Ranks},
         Field{"termination", X.Termination}, Field{"termination-assumed", X.TerminationAssumed},
         Field{"diagrams", X.Diagrams}, Field{"parts", X.Parts}, Field{"grade", X.ValueLabelling},
         AddedField{"ascent", X.Ascent});
}

void fields(auto &Io, Is<Conflict::Repair> auto &X) {
  object<1>(Io, X, Field{"form", X.Form}, Field{"target", X.Target},
            NullableField{"guard", X.Guard}, Field{"new-invariant", X.NewInvariant},
            Field{"new-rule", X.NewRule}, Field{"proves-program", X.ProvesProgram});
}

void fields(auto &Io, Is<Conflict> auto &X) {
  object(Io, X, Field{"first", X.First}, Field{"second", X.Second}, Field{"query", X.Query},
         Field{"left", X.Left}, Field{"right", X.Right}, Field{"why", X.Why},
         Field{"repairs", X.Repairs});
}

void fields(auto &Io, Is<Obstacle> auto &X) {
  object(Io, X, Field{"why", X.Why}, Field{"rules", X.Rules}, Field{"peak", X.Peak},
         NullableField{"unknown", X.Unknown});
}
void fields(auto &Io, Is<Obstacle::NotModular> auto &X) { tuple(Io, X, X.UnprovedModule); }
void fields(auto &Io, Is<Obstacle::UnmodelledGoal> auto &X) { tuple(Io, X, X.Goal); }
void fields(auto &Io, Is<Obstacle::UnprovedInvariant> auto &X) { tuple(Io, X, X.Index); }
void fields(auto &Io, Is<Obstacle::Unread> auto &X) { tuple(Io, X, X.Reason); }

void fields(auto &Io, Is<Assumption> auto &X) {
  object(Io, X, Field{"form", X.Form}, Field{"subject", X.Subject}, Field{"index", X.Index});
}

void fields(auto &Io, Is<TaskCost> auto &X) {
  tuple(Io, X, X.Task, X.Depth, X.Units, X.Runs, X.Stops);
}
void fields(auto &Io, Is<Witness> auto &X) { tuple(Io, X, X.Query, X.Steps); }

void fields(auto &Io, Is<Fault> auto &X) {
  tuple(Io, X, X.Id, X.Rule, X.Causes, X.Invariant, X.Witnesses, X.Assumptions, X.Reason,
        X.Subjects);
}

void fields(auto &Io, Is<Restriction> auto &X) { tuple<1>(Io, X, X.Form, X.Arguments, X.Never); }
void fields(auto &Io, Is<Contract::Cause> auto &X) { tuple(Io, X, X.First, X.Second, X.Members); }
void fields(auto &Io, Is<Contract> auto &X) { tuple(Io, X, X.Members, X.ProvesProgram, X.Causes); }

/// Only the cache holds this form, and only for one build, so it is free to change.
void fields(auto &Io, Is<Result> auto &X) {
  object(Io, X, Field{"outcome", X.Outcome}, Field{"proved", X.Proved},
         Field{"assumptions", X.Assumptions}, Field{"conflicts", X.Conflicts},
         Field{"obstacles", X.Obstacles}, Field{"diagrams", X.Diagrams},
         Field{"history", X.History}, Field{"history-conflicts", X.HistoryConflicts},
         Field{"faults", X.Faults}, Field{"from-runs", X.FromRuns}, Field{"contract", X.Inferred},
         Field{"trace", X.Trace});
}

/// This form, that of a program, and all within them are the proof file's format.
void fields(auto &Io, Is<StoredEvidence> auto &X) {
  object(Io, X, Field{"outcome", X.Outcome}, Field{"proved", X.Proved},
         Field{"assumptions", X.Assumptions}, Field{"conflicts", X.Conflicts},
         UnusedField{"obstacles"}, UnusedField{"diagrams"}, UnusedField{"history", false},
         UnusedField{"history-conflicts"}, UnusedField{"broken-invariants"},
         UnusedField{"dead-rules"}, UnusedField{"loops"});
}

} // namespace chrconf::serialization
