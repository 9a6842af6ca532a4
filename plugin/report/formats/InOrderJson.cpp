#include "report/formats/InOrderJson.h"

#include "report/words/Determinism.h"
#include "report/words/Runs.h"
#include "report/words/Views.h"
#include "serialization/Names.h"

namespace chrconf::report {

namespace {

using serialization::nameOf;

class InOrderFields {
public:
  InOrderFields(JsonWriter &Json, const Narrator &Say) : Json(Json), Out(Json.Out), Say(Say) {}

  void write(const InOrderResult &Found) {
    Out.attribute("verdict", nameOf(Found.Outcome));
    symbols("facts", Found.Inputs.Facts);
    symbols("commands", Found.Inputs.Commands);
    Out.attribute("inputs_from", nameOf(Found.InputsFrom));
    Out.attribute("runs", static_cast<int64_t>(Found.Runs));
    Out.attribute("rules_fired", static_cast<int64_t>(Found.Fired.size()));
    Json.labels("never_fired", Say.Source, unfiredRules(Say.Source, Found));
    Json.objects("not_run", Found.Unrun, [&](const UnrunGoal &Stuck) { unrun(Stuck); });
    witnesses("witnesses", Found, /*OnlyListOrder=*/false);
    witnesses("list_order", Found, /*OnlyListOrder=*/true);
    Json.objects("loops", Found.Loops, [&](const EndlessRun &Endless) { loop(Endless); });
    argument(Found);
  }

private:
  /// With the arity in both languages.
  void symbols(llvm::StringRef Key, const Symbols &All) {
    Json.texts(Key, All,
               [](const Symbol &S) { return S.Functor.str() + "/" + std::to_string(S.Arity); });
  }

  void unrun(const UnrunGoal &Stuck) {
    Json.text("goal", Stuck.Goal ? Say.Code.goals({Stuck.Goal}) : "");
    if (Stuck.Rule)
      Json.text("rule", Say.Source.Rules[*Stuck.Rule].Label);
    Out.attribute("runs", Stuck.Runs);
  }

  /// The answers as code, with the effects in a comment.
  std::string result(const ShownRun &Shown) const {
    if (Shown.Effects.empty())
      return answersCode(Say, Shown);
    return answersCode(Say, Shown) +
           (Say.Source.Language == Syntax::Cxx ? " // effects: " : " % printed: ") +
           effectsText(Say, Shown.Effects);
  }

  void steps(const ShownRun &Shown) {
    Json.objects("steps", Shown.Firings, [&](const ShownRun::Firing &Step) {
      Json.text("rule", Say.Source.Rules[Step.Rule].Label);
      Json.text("atoms", Say.Code.goals(Step.Atoms));
    });
    Out.attribute("length", Shown.Length);
  }

  void witnesses(llvm::StringRef Key, const InOrderResult &Found, bool OnlyListOrder) {
    Out.attributeArray(Key, [&] {
      for (const OrderWitness &Next : Found.Witnesses)
        if (Next.OnlyListOrder == OnlyListOrder)
          Out.object([&] { witness(Next); });
    });
  }

  void witness(const OrderWitness &Found) {
    const std::vector Runs{&Found.First, &Found.Second};
    Out.attribute("kind", nameOf(Found.Form));
    Json.labels("rules", Say.Source, Found.Rules);
    Json.texts("queries",
               std::span(Runs).first(Found.Form == OrderWitness::Kind::Choice ? 1 : Runs.size()),
               [&](const ShownRun *Shown) { return Say.Code.goals(Shown->Query); });
    Json.texts("results", Runs, [&](const ShownRun *Shown) { return result(*Shown); });
    Out.attribute("cause", nameOf(Found.Why));
    Out.attribute("by_waking", Found.ByWaking);
    Json.text("explanation", causeText(Say, Found));
    Json.labels("also_affected", Say.Source, Found.AlsoAffected);
    Out.attribute("allowed", isAllowed(Say.Source, Found));
    remedies(Found.Remedies);
    Out.attributeArray("traces", [&] {
      Out.object([&] { trace(Found.First, Found.InFirst); });
      Out.object([&] { trace(Found.Second, Found.InSecond); });
    });
  }

  void trace(const ShownRun &Shown, std::optional<uint32_t> Cause) {
    steps(Shown);
    Out.attribute("cause_step", Cause ? llvm::json::Value(*Cause) : nullptr);
    Json.texts("answers", Shown.Answers, [&](const Snapshot &S) { return Say.Code.snapshot(S); });
    Json.texts("effects", Shown.Effects, [&](const Term &Effect) {
      return Effect.isLiteral() ? Effect.name().str() : effectsText(Say, {Effect});
    });
  }

  void loop(const EndlessRun &Endless) {
    Json.labels("rules", Say.Source, Endless.Rules);
    Json.text("query", Say.Code.goals(Endless.Run.Query));
    Out.attribute("grows", Endless.Grows);
    steps(Endless.Run);
    Out.attribute("cycle_start", Endless.CycleStart);
    remedies(Endless.Remedies);
  }

  void remedies(const std::vector<Remedy> &Ways) {
    Json.objects("remedies", Ways, [&](const Remedy &Way) {
      const RepairText Text = remedyText(Say, Way);
      Out.attribute("kind", nameOf(Way.Change));
      Json.text("message", Text.Effect);
      if (const auto *Move = std::get_if<Remedy::MoveRule>(&Way.Change)) {
        Json.text("rule", Say.Source.Rules[Move->Moved].Label);
        Json.text("before", Say.Source.Rules[Move->Before].Label);
      } else {
        Json.text("code", Text.Code);
      }
      Out.attribute("proves_program", Way.ProvesProgram);
    });
  }

  void argument(const InOrderResult &Found) {
    const Determinism &Argument = Found.Argument;
    const bool Proved = Found.Outcome == OrderVerdict::Deterministic;
    const auto MessageOf = std::mem_fn(&Note::Message);
    Out.attribute("method", Proved ? llvm::json::Value(methodPhrase(Argument)) : nullptr);
    Json.texts("argument", Proved ? argumentNotes(Say, Argument) : std::vector<Note>(), MessageOf);
    Json.texts("assumptions", Proved ? assumptionNotes(Say, Argument) : std::vector<Note>(),
               MessageOf);
    if (Found.Outcome == OrderVerdict::Unknown)
      Out.attributeObject("obstacle", [&] { obstacle(Argument); });
    else
      Out.attribute("obstacle", nullptr);
  }

  void obstacle(const Determinism &Argument) {
    const DeterminismObstacle Stop = Argument.StoppedBy.value_or(DeterminismObstacle());
    const ObstacleText Text = obstacleText(Say, Argument);
    Out.attribute("kind", nameOf(Stop.Form));
    Json.labels("rules", Say.Source, Stop.Rules);
    Json.text("file", Text.Loc.File);
    Out.attribute("line", Text.Loc.Line);
    Out.attribute("column", Text.Loc.Column);
    Json.text("message", Text.Reason);
    Json.text("advice", Text.Advice);
  }

  JsonWriter &Json;
  llvm::json::OStream &Out;
  const Narrator &Say;
};

} // namespace

void writeInOrder(JsonWriter &Json, const Narrator &Say, const InOrderResult &Found) {
  InOrderFields(Json, Say).write(Found);
}

} // namespace chrconf::report
