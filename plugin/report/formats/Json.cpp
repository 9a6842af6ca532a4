// The JSON report. docs/report.schema.json describes it.

#include "report/Options.h"
#include "report/formats/Documents.h"
#include "report/formats/InOrderJson.h"
#include "report/words/Causes.h"
#include "report/words/Contract.h"
#include "report/words/Views.h"
#include "serialization/Names.h"

namespace chrconf::report {

namespace {

using llvm::json::Value;
using serialization::nameOf;

class JsonReport : public JsonWriter {
public:
  explicit JsonReport(const RunReport &Checked) {
    Out.object([&] {
      Out.attribute("version", 1);
      objects("programs", Checked.Reports, [&](const Report &R) { program(R); });
      objects("errors", Checked.Errors, [&](const Note &N) { message(N.Loc, N.Message); });
    });
  }

private:
  void program(const Report &R) {
    const Program &Source = *R.Source;
    const Result &Analysis = R.Analysis;
    const Narrator Say(Source, Analysis, R.Budgets, size_t{1} << 16U);
    text("name", Source.Label);
    text("file", Source.Loc.File);
    Out.attribute("line", Source.Loc.Line);
    Out.attribute("language", nameOf(Source.Language));
    Out.attribute("rules", static_cast<int64_t>(Source.Rules.size()));
    Out.attribute("verdict", nameOf(Analysis.Outcome));
    Out.attribute("criterion",
                  Analysis.Proved ? Value(criterionName(Analysis.Proved->By)) : nullptr);
    if (Analysis.Proved)
      texts("argument", Say.argument(true), std::identity());
    texts("assumptions", Analysis.Assumptions,
          [&](const Assumption &A) { return Say.assumption(A).Message; });
    Out.attribute("history", Say.history() ? Value(nameOf(*Say.history())) : nullptr);
    const ConflictCauses Causes(Say);
    const auto WithCause = [&](const Conflict &C) {
      conflict(Say, C);
      Out.attribute("cause", static_cast<int64_t>(Causes.indexOf({C.First, C.Second})));
    };
    objects("conflicts", ordered(Analysis.Conflicts), WithCause);
    objects("history_conflicts", ordered(Analysis.HistoryConflicts), WithCause);
    objects("causes", Causes.all(), [&](const ConflictCause &Cause) {
      Out.attribute("kind", causeName(Cause.Form));
      text("message", Cause.Text);
    });
    if (Analysis.Inferred.ProvesProgram)
      objects("contract", Analysis.Inferred.Members,
              [&](const Restriction &Member) { restriction(Say, Member); });
    objects("unproven", Analysis.Obstacles, [&](const Obstacle &O) { obstacle(Say, O); });
    if (const InOrderResult *InOrder = inOrderResultOf(R))
      Out.attributeObject("in_order", [&] { writeInOrder(*this, Say, *InOrder); });
    objects("findings", R.Findings, [&](const Finding &Found) { finding(Found); });
  }

  void side(llvm::StringRef Key, const Narrator &Say, const Derivation &Steps, const Terms &Start) {
    std::vector<RuleId> Ids;
    for (const Step &S : Steps)
      Ids.push_back(S.Rule);
    Out.attributeObject(Key, [&] {
      labels("steps", Say.Source, Ids);
      text("result", Say.Code.snapshot(endOf(Steps, Start)));
    });
  }

  void conflict(const Narrator &Say, const Conflict &C) {
    labels("rules", Say.Source, {C.First, C.Second});
    text("query", Say.Code.goals(C.Query));
    side("left", Say, C.Left, C.Query);
    side("right", Say, C.Right, C.Query);
    Out.attributeArray("modules", [&] {
      for (const RuleId Id : {C.First, C.Second})
        Out.value(&Say.owner(Id) == &Say.Source ? nullptr : Value(unicode(Say.owner(Id).Label)));
    });
    Out.attribute("evidence", nameOf(C.Why));
    Out.attribute("allowed", Say.Source.allowsConflict(C.First, C.Second));
    objects("repairs", C.Repairs, [&](const Conflict::Repair &R) {
      Out.attribute("kind", nameOf(R.Form));
      if (R.Form == Conflict::Repair::Kind::AddGuard)
        text("rule", Say.Source.Rules[R.Target].Label);
      text("code", Say.repair(R).Code);
      Out.attribute("proves_program", R.ProvesProgram);
    });
  }

  void restriction(const Narrator &Say, const Restriction &Member) {
    Out.attribute("kind", nameOf(Member.Form));
    text("constraint",
         Member.subject().Functor.str() + "/" + std::to_string(Member.subject().Arity));
    Out.attributeArray("arguments", [&] {
      for (const uint32_t Index : Member.Arguments)
        Out.value(Index + 1);
    });
    text("code", restrictionCode(Say, Member));
  }

  void obstacle(const Narrator &Say, const Obstacle &O) {
    const ObstacleText Text = Say.obstacle(O);
    Out.attribute("kind", nameOf(O.Why));
    labels("rules", Say.Source, O.Peak ? std::vector{O.Peak->First, O.Peak->Second} : O.Rules);
    message(Text.Loc, Text.Reason);
    text("advice", Text.Advice);
    if (const Limit *Reached = std::get_if<Limit>(&O.Why))
      text("limit", limitName(*Reached));
    if (O.Unknown)
      text("construct", Say.Code.goals({O.Unknown}));
    if (const auto *Unmodelled = std::get_if<Obstacle::UnmodelledGoal>(&O.Why))
      text("construct", Say.Code.goals({Unmodelled->Goal}));
    if (O.Peak)
      Out.attributeObject("peak", [&] {
        text("ancestor", Say.Code.snapshot(O.Peak->Ancestor));
        side("left", Say, O.Peak->Left, O.Peak->Ancestor.Atoms);
        side("right", Say, O.Peak->Right, O.Peak->Ancestor.Atoms);
      });
  }

  void place(const Location &Loc) {
    text("file", Loc.File);
    Out.attribute("line", Loc.Line);
    Out.attribute("column", Loc.Column);
  }

  void message(const Location &Loc, const std::string &Text) {
    place(Loc);
    text("message", Text);
  }

  void finding(const Finding &Found) {
    Out.attribute("check", describe(Found.Id).Label);
    Out.attribute("level", severityName(Found.Level));
    message(Found.Loc, Found.Message);
    objects("notes", Found.Notes, [&](const Note &N) {
      message(N.Loc, N.Message);
      if (!N.Fix.empty())
        objects("insertions", N.Fix, [&](const SourceEditor::Insertion &Edit) {
          place(Edit.Loc);
          text("text", Edit.Text);
        });
    });
  }
};

} // namespace

std::string toJson(const RunReport &Checked) { return JsonReport(Checked).take(); }

} // namespace chrconf::report
