#include "cxx/program/Nodes.h"

#include "cxx/values/Types.h"
#include "ir/Program.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

const FieldDecl &requireField(QualType Ty, StringRef Identifier) {
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  const FieldDecl *Field = Class != nullptr ? findField(*Class, Identifier) : nullptr;
  requireWellFormed(Field != nullptr);
  return *Field;
}

/// Reads values of `layout::node`, whose fields it looks up once.
class NodeReader {
public:
  explicit NodeReader(QualType Ty)
      : What(index(Ty, "what")), Size(index(Ty, "size")), Symbol(index(Ty, "sym")),
        ValueType(index(Ty, "value")), Text(index(Ty, "text")), Bits(index(Ty, "bits")),
        Ground(index(Ty, "ground")) {}

  Node read(const APValue &Value) const {
    requireWellFormed(Value.isStruct());
    Node Read{.What = static_cast<NodeKind>(numberOf(Value.getStructField(What))),
              .Size = static_cast<unsigned>(numberOf(Value.getStructField(Size))),
              .Symbol = targetOf(Value.getStructField(Symbol)),
              .ValueType = targetOf(Value.getStructField(ValueType)),
              .Bits = numberOf(Value.getStructField(Bits)),
              .Ground = numberOf(Value.getStructField(Ground)) != 0};
    const APValue &Pointer = Value.getStructField(Text);
    if (Read.What == NodeKind::origin) {
      Read.Text = readCharacters(Pointer).value_or("");
    } else if (llvm::is_contained(std::array{NodeKind::rule, NodeKind::name, NodeKind::string},
                                  Read.What)) {
      std::optional<std::string> Characters = readCharacters(Pointer, Read.Bits);
      if (!Characters)
        throw Unreadable{"the text of a name or string is not known at compile time"};
      Read.Text = std::move(*Characters);
      if (Pointer.isLValue())
        if (const auto *Literal = Pointer.getLValueBase().dyn_cast<const Expr *>())
          Read.TextLoc = isa<clang::StringLiteral>(Literal) ? Literal->getBeginLoc() : Read.TextLoc;
    }
    return Read;
  }

private:
  static unsigned index(QualType Ty, StringRef Identifier) {
    return requireField(Ty, Identifier).getFieldIndex();
  }

  unsigned What, Size, Symbol, ValueType, Text, Bits, Ground;
};

void checkTree(const std::vector<Node> &Nodes) {
  requireWellFormed(!Nodes.empty() && Nodes[0].What == NodeKind::program &&
                    Nodes[0].Size == Nodes.size());
  std::vector<size_t> Ends{Nodes.size()};
  for (size_t I = 1; I < Nodes.size(); ++I) {
    while (Ends.back() == I)
      Ends.pop_back();
    requireWellFormed(Nodes[I].Size != 0 && I + Nodes[I].Size <= Ends.back());
    Ends.push_back(I + Nodes[I].Size);
    if (Ends.size() > limits::Nesting)
      throw Unreadable{"it is nested more than " + std::to_string(limits::Nesting) + " deep"};
  }
}

/// Gives each `boxed` value within \p Value to the next node of kind `object`.
void attachObjects(const APValue &Value, QualType Ty, MutableArrayRef<Node> &Rest) {
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  requireWellFormed(Class != nullptr);
  if (Class->isEmpty())
    return;
  requireWellFormed(Value.isStruct());
  if (Class->getName() == "boxed") {
    while (!Rest.empty() && (Rest[0].What != NodeKind::object || Rest[0].Object != nullptr))
      Rest = Rest.drop_front();
    requireWellFormed(!Rest.empty());
    Rest[0].Object = &memberOf(Value, Ty, "value");
    Rest[0].ObjectType = requireField(Ty, "value").getType();
    return;
  }
  for (unsigned I = 0; I < Class->getNumBases(); ++I)
    attachObjects(Value.getStructBase(I), Class->bases_begin()[I].getType(), Rest);
  for (const FieldDecl *Field : Class->fields())
    attachObjects(Value.getStructField(Field->getFieldIndex()), Field->getType(), Rest);
}

} // namespace

void requireWellFormed(bool Holds) {
  if (!Holds)
    throw Unreadable{"its value is not one that the constructor of chr::program makes"};
}

const APValue &memberOf(const APValue &Value, QualType Ty, StringRef Identifier) {
  requireWellFormed(Value.isStruct());
  return Value.getStructField(requireField(Ty, Identifier).getFieldIndex());
}

uint64_t numberOf(const APValue &Value) {
  requireWellFormed(Value.isInt());
  return Value.getInt().getLimitedValue();
}

const VarDecl *targetOf(const APValue &Pointer) {
  requireWellFormed(Pointer.isLValue());
  const auto *Target =
      dyn_cast_or_null<VarDecl>(Pointer.getLValueBase().dyn_cast<const ValueDecl *>());
  return Target != nullptr ? Target->getCanonicalDecl() : nullptr;
}

SmallVector<const Node *, 4> Node::children() const {
  SmallVector<const Node *, 4> All;
  for (const Node *Child = this + 1; Child != this + Size; Child += Child->Size)
    All.push_back(Child);
  return All;
}

std::string Node::identity() const {
  std::string Key;
  const auto Add = [&Key](uint64_t Word) {
    Key.append(reinterpret_cast<const char *>(&Word), sizeof(Word));
  };
  for (const Node &Part : ArrayRef<Node>(this, Size)) {
    Add(uint64_t{Part.Size} << 9U | static_cast<uint64_t>(Part.What) << 1U | (Part.Ground ? 1 : 0));
    Add(reinterpret_cast<uintptr_t>(Part.Symbol));
    Add(reinterpret_cast<uintptr_t>(Part.ValueType));
    Add(Part.Bits);
    Key.append(Part.Text).push_back('\0');
    if (Part.Object != nullptr)
      Key += representation(*Part.Object);
  }
  return Key;
}

std::vector<Node> readNodes(const APValue &Value, const CXXRecordDecl &Class) {
  const QualType Ty = compat::typeOf(Class);
  if (numberOf(memberOf(Value, Ty, "layout_version")) > chr::layout::version)
    throw Unreadable{"the headers of chr/ belong to another version of chrconf"};
  const APValue &Array = memberOf(Value, Ty, "nodes");
  requireWellFormed(Array.isArray());
  const NodeReader Reader(
      Class.getASTContext().getBaseElementType(requireField(Ty, "nodes").getType()));
  std::vector<Node> Nodes;
  Nodes.reserve(Array.getArraySize());
  for (unsigned I = 0; I < Array.getArraySize(); ++I)
    Nodes.push_back(Reader.read(element(Array, I)));
  checkTree(Nodes);
  MutableArrayRef<Node> Rest(Nodes);
  attachObjects(memberOf(Value, Ty, "objects"), requireField(Ty, "objects").getType(), Rest);
  return Nodes;
}

} // namespace chrconf::cxx
