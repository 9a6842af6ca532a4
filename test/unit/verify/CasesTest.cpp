// The evidence for each program in test/cases is verified, and is rejected after any small damage.
#include "Claim.h"
#include "ir/Overloaded.h"
#include "verify/Verifier.h"

namespace chrconf::verify {
namespace {

class Cases : public testing::TestWithParam<std::string> {
protected:
  /// Applies \p Damage to the diagram or counterexample with each index, a few of them if many.
  template <typename T>
  void damageEach(std::vector<T> &Items, const char *What, const std::function<bool(T &)> &Damage) {
    for (size_t I = 0; I < Items.size(); I += 1 + Items.size() / 8) {
      const T Intact = Items[I];
      if (Damage(Items[I]))
        expectRejection(What + (" in number " + std::to_string(I)));
      Items[I] = Intact;
    }
  }

  template <typename T>
  void damageSteps(std::vector<T> &Items) {
    damageEach<T>(Items, "an atom added to a state", [this](T &Item) {
      Item.Left.back().After.Atoms.push_back(Subject.Source.Rules[0].heads()[0]);
      return true;
    });
    damageEach<T>(Items, "an atom taken from a state", [](T &Item) {
      Terms &Atoms = Item.Right.back().After.Atoms;
      return !Atoms.empty() && (Atoms.pop_back(), true);
    });
    damageEach<T>(Items, "the bindings taken from a state", [](T &Item) {
      Terms &Builtins = Item.Left.back().After.Builtins;
      return !Builtins.empty() && Builtins[0].is(Op::Same) && (Builtins.clear(), true);
    });
  }

  void damageDiagrams(std::vector<Diagram> &Diagrams) {
    damageSteps(Diagrams);
    damageEach<Diagram>(Diagrams, "a join cut short", [](Diagram &D) {
      const bool Joins = D.Left.size() + D.Right.size() > 2;
      D.Left.resize(1);
      D.Right.resize(1);
      return Joins;
    });
    const std::vector<Diagram> All = Diagrams;
    for (size_t I = 0; I < All.size(); I += 1 + All.size() / 40) {
      Diagrams.erase(Diagrams.begin() + static_cast<ptrdiff_t>(I));
      expectRejection("diagram " + std::to_string(I) + " dropped");
      Diagrams = All;
    }
  }

  void damageProof(Proof &Whole) {
    visitCases(
        Whole.Argument, [&](Proof::ByDiagrams &Direct) { damageDiagrams(Direct.Diagrams); },
        [&](Proof::ByModules &Union) {
          damageDiagrams(Union.Diagrams);
          for (Proof &Inner : Union.Modules)
            damageProof(Inner);
        },
        [&](Proof::ByGroups &Union) {
          for (Proof &Inner : Union.Groups)
            damageProof(Inner);
        },
        [](Proof::ByAssumption) {});
  }

  void expectRejection(const std::string &What) {
    static Verifier Judge;
    EXPECT_EQ(Judge.check(Subject.Source, Subject.Shown).Form, Judgement::Kind::Rejected) << What;
  }

  Claim Subject = Claim::aboutCase(GetParam());
};

TEST_P(Cases, AreVerifiedUntilDamaged) {
  if (Subject.Shown.Outcome == Verdict::Unknown) {
    EXPECT_EQ(Subject.judgement(), "no claim");
    return;
  }
  ASSERT_EQ(Subject.judgement(), "verified");
  damageSteps(Subject.Shown.Conflicts);
  if (Subject.Shown.Proved)
    damageProof(Subject.proof());
  Subject.Shown.Outcome = Subject.Shown.Proved ? Verdict::NotConfluent : Verdict::Confluent;
  expectRejection("the verdict reversed");
}

INSTANTIATE_TEST_SUITE_P(All, Cases, testing::ValuesIn(allCases()),
                         [](const auto &Info) { return Info.param; });

} // namespace
} // namespace chrconf::verify
