#include "cxx/program/ProgramTable.h"

#include "cxx/edit/Editor.h"
#include "cxx/program/Locations.h"
#include "ir/ModuleInputs.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

/// Ranks the declarations of one value. The first with the lowest rank gives the program its name.
int namingRank(const ProgramDecl &Source) {
  const bool IsLocal = Source.Owner->getParentFunctionOrMethod() != nullptr;
  return (Source.Path.empty() ? 0 : 4) + (IsLocal ? 2 : 0) + (Source.isInstance() ? 1 : 0);
}

/// How many kinds of members the DSL has besides rules, invariants and modules.
constexpr unsigned countHintKinds() {
  unsigned Count = 0;
  for (const chr::layout::kind_traits &Row : chr::layout::kinds.rows)
    Count += Row.in == chr::layout::family::hint ? 1 : 0;
  return Count;
}

// Most kinds of nodes are not members, so the switch in `readHint` has a default, and the compiler
// would not report a missing case.
static_assert(countHintKinds() == 9,
              "the DSL has a new kind of member: read it in readHint, then update this count");

} // namespace

/// Reads the members of one program.
class ProgramTable::MemberReader {
public:
  MemberReader(ProgramTable &Programs, Entry &Value, Program &Out, const Decl &Owner)
      : Programs(Programs), Value(Value), Out(Out), Owner(Owner),
        UserFunctions(std::make_shared<FunctionEvaluator>(Programs.Symbols)),
        Reader(*Programs.Symbols, Out, *UserFunctions, Value.UsedSymbols) {}

  void read(const Node &Root) {
    const auto Members = Root.children();
    for (const Node *Member : Members)
      readOrAddGap(*Member, [&] { readContent(*Member, Member - &Root); });
    if (Out.Rules.size() > limits::Rules)
      Out.Gaps.push_back({Out.Loc, "it has more than " + std::to_string(limits::Rules) + " rules"});
    // Hints are skipped after a gap, because one may name a rule that was not read.
    for (const Node *Member : Members)
      if (Out.Gaps.empty())
        readOrAddGap(*Member, [&] { readHint(*Member); });
    includeInputs(Out);
    Out.FrontEnd.Evaluator = Value.UserFunctions = UserFunctions;
  }

private:
  void readOrAddGap(const Node &Member, llvm::function_ref<void()> Read) {
    Here = Out.Loc;
    try {
      Read();
    } catch (const Unreadable &Failure) {
      const bool IsRule = Member.What == NodeKind::rule;
      Out.Gaps.push_back(
          {Here, (IsRule ? "in rule '" + Member.Text + "', " : "") + Failure.Reason});
    }
  }

  void readContent(const Node &Member, uint64_t Offset) {
    if (Member.What == NodeKind::program)
      return readModule(Member, Offset);
    if (Member.What != NodeKind::rule && Member.What != NodeKind::never)
      return;
    Here = locate(memberLocation(Member, Owner), Owner.getASTContext().getSourceManager());
    Rule Read = Reader.read(Member);
    Read.Loc = Here;
    if (Member.What == NodeKind::never) {
      Out.Declared.Invariants.push_back({Here, Read.Kept, Read.Guard});
      return;
    }
    Value.RuleAt[Offset] = static_cast<RuleId>(Out.Rules.size());
    Out.Rules.push_back(std::move(Read));
  }

  void readModule(const Node &Root, uint64_t Offset) {
    Entry &Inner = Programs.Entries[Root.identity()];
    Programs.buildEntry(Inner, Root, Out.Label + '#' + std::to_string(Out.Modules.size() + 1),
                        Owner);
    Out.include(Inner.Built);
    UserFunctions->include(*Inner.UserFunctions);
    Value.UsedSymbols.insert(Inner.UsedSymbols.begin(), Inner.UsedSymbols.end());
    const auto Placed =
        llvm::find_if(Out.Modules, [&](const Module &M) { return M.Source == Inner.Built; });
    for (const auto &[Start, Id] : Inner.RuleAt)
      Value.RuleAt[Offset + Start] = Placed->Rules[Id];
  }

  /// The rules that the children of \p Parent name.
  std::vector<RuleId> namedRules(const Node &Parent) const {
    std::vector<RuleId> Named;
    for (const Node *Child : Parent.children()) {
      if (Child->What != NodeKind::name)
        continue;
      const auto Found = Child->Size == 2 ? Value.RuleAt.find(Child[1].Bits) : Value.RuleAt.end();
      requireWellFormed(Found != Value.RuleAt.end());
      Named.push_back(Found->second);
    }
    return Named;
  }

  void readHint(const Node &Member) {
    switch (Member.What) {
    case NodeKind::program:
    case NodeKind::rule:
    case NodeKind::never:
      return; // `readContent` has read these.
    case NodeKind::order:
      return Out.Declared.Orders.push_back(namedRules(Member));
    case NodeKind::assume_confluent:
      Out.Declared.AssumeConfluent = true;
      return;
    case NodeKind::assume_terminating:
      Out.Declared.AssumedTerminating.clear();
      for (RuleId Id = 0; Id < Out.Rules.size(); ++Id)
        if (Out.Rules[Id].Hint == Part::Inductive)
          Out.Declared.AssumedTerminating.push_back(Id);
      return;
    case NodeKind::allow_conflict: {
      const auto [First, Second] = namedPair(Member);
      Out.Declared.AllowedConflicts.emplace_back(First, Second);
      return;
    }
    case NodeKind::tactic:
      return readTactic(Member);
    case NodeKind::in_order:
      Out.Declared.InOrder = true;
      return;
    case NodeKind::facts:
      return readInputs(Member, Out.Declared.Inputs.Facts);
    case NodeKind::commands:
      return readInputs(Member, Out.Declared.Inputs.Commands);
    case NodeKind::example:
      Here = locate(memberLocation(Member, Owner), Owner.getASTContext().getSourceManager());
      Out.Declared.Examples.push_back(Reader.readExample(Member));
      Out.Declared.Examples.back().Loc = Here;
      return;
    default: // Any other kind is not a member, and makes the program unreadable.
      return requireWellFormed(false);
    }
  }

  void readInputs(const Node &Member, chrconf::Symbols &Into) {
    for (const Node *Input : Member.children()) {
      const Symbol &Named = Programs.Symbols->symbol(Input->Symbol);
      const chrconf::Symbol Read(Named.Text, Named.Arity);
      requireWellFormed(llvm::any_of(Out.Constraints, [&Read](const Constraint &C) {
        return chrconf::Symbol(C.Symbol, C.Parameters.size()) == Read;
      }));
      if (!Out.Declared.Inputs.has(Read))
        Into.push_back(Read);
    }
  }

  std::pair<RuleId, RuleId> namedPair(const Node &Member) const {
    const std::vector<RuleId> Pair = namedRules(Member);
    requireWellFormed(Pair.size() == 2);
    return {Pair[0], Pair[1]};
  }

  void readTactic(const Node &Member) {
    const auto [First, Second] = namedPair(Member);
    Tactic Joins{First, Second};
    for (const Node *Side : Member.children())
      llvm::append_range(Side->What == NodeKind::left ? Joins.Left : Joins.Right,
                         namedRules(*Side));
    Out.Declared.Tactics.push_back(std::move(Joins));
  }

  ProgramTable &Programs;
  Entry &Value;
  Program &Out;
  const Decl &Owner;
  std::shared_ptr<FunctionEvaluator> UserFunctions;
  RuleReader Reader;
  Location Here;
};

ProgramTable::ProgramTable(ASTContext &Context, std::vector<ProgramDecl> Declarations)
    : Symbols(std::make_shared<SymbolTable>(Context)), Told(*Symbols) {
  for (ProgramDecl &Source : Declarations)
    addItem(Items.emplace_back(Item{std::move(Source)}));
  for (const Item &Each : Items)
    if (Each.Value == nullptr || Each.Value->Source == &Each.Source)
      ++LabelCounts[Each.Source.label(false)];
}

void ProgramTable::addItem(Item &Added) {
  ProgramDecl &Source = Added.Source;
  if (!Source.Value)
    return;
  try {
    Added.Nodes = readNodes(*Source.Value, *Source.Class);
  } catch (const Unreadable &Failure) {
    Source.Problem = Failure.Reason;
  }
  if (!Source.Problem.empty())
    return;
  Entry &Value = Entries[Added.Nodes[0].identity()];
  Added.Value = &Value;
  Value.Copies.push_back(&Source);
  if (Value.Source == nullptr || namingRank(Source) < namingRank(*Value.Source))
    Value.Source = &Source;
}

std::string ProgramTable::labelOf(const ProgramDecl &Source) const {
  return Source.label(LabelCounts.lookup(Source.label(false)) > 1);
}

std::shared_ptr<Program> ProgramTable::createProgram(std::string Label, SourceLocation Loc) const {
  auto Started = std::make_shared<Program>();
  Started->Label = std::move(Label);
  Started->Loc = locate(Loc, Symbols->Context.getSourceManager());
  return Started;
}

void ProgramTable::buildEntry(Entry &Value, const Node &Root, const std::string &Label,
                              const Decl &Owner) {
  if (Value.Built)
    return;
  const Decl &Declaration = Value.Source != nullptr ? *Value.Source->Owner : Owner;
  const std::shared_ptr<Program> Out = createProgram(
      Value.Source != nullptr ? labelOf(*Value.Source) : Label, Declaration.getLocation());
  MemberReader(*this, Value, *Out, Declaration).read(Root);
  std::map<RuleId, unsigned> Members;
  unsigned Index = 0;
  for (const Node *Member : Root.children()) {
    if (const auto Read = Value.RuleAt.find(Member - &Root); Read != Value.RuleAt.end())
      Members[Read->second] = Index;
    ++Index;
  }
  Out->FrontEnd.Editor =
      std::make_shared<Editor>(Symbols, Out, Value.Copies, std::move(Members), Value.UsedSymbols);
  Out->FrontEnd.Used = Told.usageOf(*Out, Value.Copies);
  Value.Built = Out;
  // A module without a name is checked only as a part of its user, unless it has examples to run.
  if (Value.Source != nullptr || !Out->Declared.Examples.empty())
    Results.push_back(Out);
}

std::vector<std::shared_ptr<const Program>> ProgramTable::build() {
  for (const Item &Each : Items) {
    if (Each.Value != nullptr) {
      if (Each.Value->Source == &Each.Source)
        buildEntry(*Each.Value, Each.Nodes[0], "", *Each.Source.Owner);
      continue;
    }
    // A variable that is initialized with a copy of a constant program has no rules of its own to
    // report.
    if (!Each.Nodes.empty() && Entries.count(Each.Nodes[0].identity()) != 0)
      continue;
    const std::shared_ptr<Program> Unchecked =
        createProgram(labelOf(Each.Source), Each.Source.Owner->getLocation());
    Unchecked->Gaps.push_back({Unchecked->Loc, Each.Source.Problem});
    Results.push_back(Unchecked);
  }
  return std::move(Results);
}

} // namespace chrconf::cxx
