#include "cxx/program/Library.h"

#include "cxx/edit/Editor.h"
#include "cxx/program/Places.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

/// Among the declarations of one value, the first with the least rank names it.
int namingRank(const Declared &Source) {
  const bool IsLocal = Source.Owner->getParentFunctionOrMethod() != nullptr;
  return (Source.Path.empty() ? 0 : 4) + (IsLocal ? 2 : 0) + (Source.isInstance() ? 1 : 0);
}

} // namespace

/// Reads the members of one program.
class Library::Builder {
public:
  Builder(Library &Shelf, Entry &Value, Program &Out, const Decl &Owner)
      : Shelf(Shelf), Value(Value), Out(Out), Owner(Owner),
        Runner(std::make_shared<FunctionEvaluator>(Shelf.Words)),
        Reader(*Shelf.Words, Out, *Runner, Value.Symbols) {}

  void read(const Node &Root) {
    const auto Members = Root.children();
    for (const Node *Member : Members)
      attempt(*Member, [&] { readContent(*Member, Member - &Root); });
    if (Out.Rules.size() > limits::Rules)
      Out.Gaps.push_back({Out.Loc, "it has more than " + std::to_string(limits::Rules) + " rules"});
    // A hint may name a rule that was not read.
    for (const Node *Member : Members)
      if (Out.Gaps.empty())
        attempt(*Member, [&] { readHint(*Member); });
    Out.FrontEnd.Evaluator = Value.Runner = Runner;
  }

private:
  void attempt(const Node &Member, llvm::function_ref<void()> Read) {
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
    Here = locate(placeOf(Member, Owner), Owner.getASTContext().getSourceManager());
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
    Entry &Inner = Shelf.Entries[Root.identity()];
    Shelf.complete(Inner, Root, Out.Label + '#' + std::to_string(Out.Modules.size() + 1), Owner);
    Out.include(Inner.Built);
    Runner->include(*Inner.Runner);
    Value.Symbols.insert(Inner.Symbols.begin(), Inner.Symbols.end());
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
      requireIntact(Found != Value.RuleAt.end());
      Named.push_back(Found->second);
    }
    return Named;
  }

  void readHint(const Node &Member) {
    switch (Member.What) {
    case NodeKind::program:
    case NodeKind::rule:
    case NodeKind::never:
      return;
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
    default:
      return readPairHint(Member);
    }
  }

  void readPairHint(const Node &Member) {
    const std::vector<RuleId> Pair = namedRules(Member);
    requireIntact(Pair.size() == 2);
    if (Member.What == NodeKind::allow_conflict) {
      Out.Declared.AllowedConflicts.emplace_back(Pair[0], Pair[1]);
      return;
    }
    requireIntact(Member.What == NodeKind::tactic);
    Tactic Joins{Pair[0], Pair[1]};
    for (const Node *Side : Member.children())
      llvm::append_range(Side->What == NodeKind::left ? Joins.Left : Joins.Right,
                         namedRules(*Side));
    Out.Declared.Tactics.push_back(std::move(Joins));
  }

  Library &Shelf;
  Entry &Value;
  Program &Out;
  const Decl &Owner;
  std::shared_ptr<FunctionEvaluator> Runner;
  RuleReader Reader;
  Location Here;
};

Library::Library(ASTContext &Context, std::vector<Declared> Declarations)
    : Words(std::make_shared<Vocabulary>(Context)) {
  for (Declared &Source : Declarations)
    enter(Items.emplace_back(Item{std::move(Source)}));
  for (const Item &Each : Items)
    if (Each.Value == nullptr || Each.Value->Source == &Each.Source)
      ++Namesakes[Each.Source.label(false)];
}

void Library::enter(Item &Added) {
  Declared &Source = Added.Source;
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

std::string Library::labelOf(const Declared &Source) const {
  return Source.label(Namesakes.lookup(Source.label(false)) > 1);
}

std::shared_ptr<Program> Library::start(std::string Label, SourceLocation Loc) const {
  auto Started = std::make_shared<Program>();
  Started->Label = std::move(Label);
  Started->Loc = locate(Loc, Words->Context.getSourceManager());
  return Started;
}

void Library::complete(Entry &Value, const Node &Root, const std::string &Label,
                       const Decl &Owner) {
  if (Value.Built)
    return;
  const Decl &Declaration = Value.Source != nullptr ? *Value.Source->Owner : Owner;
  const std::shared_ptr<Program> Out =
      start(Value.Source != nullptr ? labelOf(*Value.Source) : Label, Declaration.getLocation());
  Builder(*this, Value, *Out, Declaration).read(Root);
  std::map<RuleId, unsigned> Members;
  unsigned Index = 0;
  for (const Node *Member : Root.children()) {
    if (const auto Read = Value.RuleAt.find(Member - &Root); Read != Value.RuleAt.end())
      Members[Read->second] = Index;
    ++Index;
  }
  Out->FrontEnd.Editor =
      std::make_shared<Editor>(Words, Out, Value.Copies, std::move(Members), Value.Symbols);
  Value.Built = Out;
  if (Value.Source != nullptr)
    Programs.push_back(Out);
}

std::vector<std::shared_ptr<const Program>> Library::build() {
  for (const Item &Each : Items) {
    if (Each.Value != nullptr) {
      if (Each.Value->Source == &Each.Source)
        complete(*Each.Value, Each.Nodes[0], "", *Each.Source.Owner);
      continue;
    }
    // A variable that starts as a copy of a constant brings no rules of its own.
    if (!Each.Nodes.empty() && Entries.count(Each.Nodes[0].identity()) != 0)
      continue;
    const std::shared_ptr<Program> Unchecked =
        start(labelOf(Each.Source), Each.Source.Owner->getLocation());
    Unchecked->Gaps.push_back({Unchecked->Loc, Each.Source.Problem});
    Programs.push_back(Unchecked);
  }
  return std::move(Programs);
}

} // namespace chrconf::cxx
