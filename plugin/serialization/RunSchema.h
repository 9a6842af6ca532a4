// The stored form of `RunFindings`. Only the cache holds it, so it is free to change.
#pragma once

#include "serialization/Schema.h"

namespace chrconf::serialization {

void fields(auto &Io, Is<Symbol> auto &X) { tuple(Io, X, X.Functor, X.Arity); }
void fields(auto &Io, Is<InputSet> auto &X) { tuple(Io, X, X.Facts, X.Commands); }

void fields(auto &Io, Is<ShownRun::Firing> auto &X) { tuple(Io, X, X.Rule, X.Atoms); }
void fields(auto &Io, Is<ShownRun> auto &X) {
  tuple(Io, X, X.Query, X.Firings, X.Length, X.Answers, X.Effects);
}

void fields(auto &Io, Is<Remedy::AddInvariants> auto &X) { tuple(Io, X, X.Added); }
void fields(auto &Io, Is<Remedy::DeclareInputs> auto &X) { tuple(Io, X, X.Inputs, X.Changed); }
void fields(auto &Io, Is<Remedy::MoveRule> auto &X) { tuple(Io, X, X.Moved, X.Before); }
void fields(auto &Io, Is<Remedy> auto &X) { tuple(Io, X, X.Change, X.ProvesProgram); }

void fields(auto &Io, Is<OrderWitness> auto &X) {
  object(Io, X, Field{"form", X.Form}, Field{"why", X.Why}, Field{"by-waking", X.ByWaking},
         Field{"rules", X.Rules}, Field{"first", X.First}, Field{"second", X.Second},
         Field{"in-first", X.InFirst}, Field{"in-second", X.InSecond},
         NullableField{"contested", X.Contested}, Field{"remedies", X.Remedies},
         Field{"also-affected", X.AlsoAffected}, Field{"only-list-order", X.OnlyListOrder});
}

void fields(auto &Io, Is<EndlessRun> auto &X) {
  tuple(Io, X, X.Run, X.CycleStart, X.Grows, X.Rules, X.Remedies);
}

void fields(auto &Io, Is<InvariantBreach> auto &X) { tuple(Io, X, X.Invariant, X.Rule, X.Run); }

void fields(auto &Io, Is<UnrunGoal> auto &X) {
  object(Io, X, NullableField{"goal", X.Goal}, Field{"rule", X.Rule}, Field{"runs", X.Runs});
}

void fields(auto &Io, Is<ExampleFault> auto &X) {
  object(Io, X, Field{"form", X.Form}, Field{"example", X.Example}, Field{"run", X.Run},
         Field{"missing", X.Missing}, Field{"unexpected", X.Unexpected},
         NullableField{"culprit", X.Culprit});
}

void fields(auto &Io, Is<DeterminismLemma> auto &X) {
  object(Io, X, Field{"form", X.Form}, Field{"rules", X.Rules}, Field{"active", X.Active});
}

void fields(auto &Io, Is<ArgumentAssumption> auto &X) { tuple(Io, X, X.Form, X.Input, X.Index); }

void fields(auto &Io, Is<DeterminismObstacle> auto &X) {
  object(Io, X, Field{"form", X.Form}, Field{"rules", X.Rules}, NullableField{"goal", X.Goal},
         Field{"reached", X.Reached});
}

void fields(auto &Io, Is<Determinism> auto &X) {
  object(Io, X, Field{"proved", X.Proved}, Field{"lemmas", X.Lemmas}, Field{"inferred", X.Inferred},
         Field{"assumptions", X.Assumptions}, Field{"of-arguments", X.OfArguments},
         Field{"stopped-by", X.StoppedBy});
}

void fields(auto &Io, Is<InOrderResult> auto &X) {
  object(Io, X, Field{"outcome", X.Outcome}, Field{"inputs", X.Inputs},
         Field{"inputs-from", X.InputsFrom}, Field{"runs", X.Runs}, Field{"fired", X.Fired},
         Field{"unrun", X.Unrun}, Field{"witnesses", X.Witnesses}, Field{"loops", X.Loops},
         Field{"breaches", X.Breaches}, Field{"argument", X.Argument});
}

void fields(auto &Io, Is<RunFindings> auto &X) {
  object(Io, X, Field{"in-order", X.InOrder}, Field{"examples", X.Examples},
         Field{"relies-on-order", X.ReliesOnOrder}, Field{"known-loop", X.KnownLoop});
}

} // namespace chrconf::serialization
