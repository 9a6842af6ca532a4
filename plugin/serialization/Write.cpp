#include "serialization/Json.h"
#include "serialization/RunSchema.h"

#include <charconv>
#include <unordered_map>

namespace chrconf::serialization {

TermRow TermRow::of(const Term &T) {
  TermRow Out{.Text = T.name(), .Domain = T.domain()};
  switch (T.kind()) {
  case Term::Kind::Variable:
    Out.Tag = T.isGround() ? "ground" : "variable";
    Out.Value = std::to_string(T.id());
    break;
  case Term::Kind::Literal:
    Out.Tag = "literal";
    if (T.domain().is(TypeKind::Float)) {
      char Buffer[32];
      Out.Value.assign(Buffer, std::to_chars(Buffer, std::end(Buffer), T.floatValue()).ptr);
    } else {
      Out.Value = toString(T.intValue());
    }
    break;
  case Term::Kind::Compound:
    Out.Tag = "compound";
    break;
  case Term::Kind::Operation:
    Out.Tag = infoOf(T.op()).Stored;
    break;
  }
  return Out;
}

namespace {

struct TermRowHash {
  size_t operator()(const TermRow &R) const {
    uint64_t Hash = mix(R.Text.hash(), std::hash<std::string>()(R.Tag + R.Value));
    for (const uint32_t Arg : R.Args)
      Hash = mix(Hash, Arg);
    return Hash;
  }
};

class Writer {
public:
  Writer(llvm::json::OStream &Out, Places Where) : Out(Out), Where(Where) {}

  void program(const Program &Source) {
    document("programs", [&] { Out.array([&] { modulesThen(Source); }); });
  }

  template <typename T>
  void result(const T &Analysis) {
    document("result", [&] { write(Analysis); });
  }

  void terms(const Terms &Roots) {
    document("roots", [&] { write(Roots); });
  }

  template <typename... Fields>
  void object(Fields... Listed) {
    Out.objectBegin();
    (attribute(Listed), ...);
    Out.objectEnd();
  }

  template <typename... Values>
  void tuple(const Values &...Listed) {
    Out.arrayBegin();
    (write(Listed), ...);
    Out.arrayEnd();
  }

private:
  void document(const char *Key, llvm::function_ref<void()> WriteContent) {
    Out.object([&] {
      Out.attributeBegin(Key);
      WriteContent();
      Out.attributeEnd();
      Out.attributeArray("terms", [&] {
        for (const TermRow *R : Table)
          write(*R);
      });
    });
  }

  template <typename T>
  void attribute(const T &Listed) {
    Out.attributeBegin(Listed.Key);
    member(Listed);
    Out.attributeEnd();
  }

  template <typename T>
  void attribute(const AddedField<T> &Listed) {
    if (!isEmpty(Listed.Value))
      attribute(Field{Listed.Key, Listed.Value});
  }

  template <typename T>
  static bool isEmpty(const T &Value) {
    if constexpr (requires { Value.empty(); })
      return Value.empty();
    else
      return !Value;
  }

  template <typename T>
  void member(const T &Listed) {
    write(Listed.Value);
  }
  void member(UnusedField Listed) {
    Out.value(Listed.IsArray ? llvm::json::Array() : llvm::json::Value(nullptr));
  }

  void modulesThen(const Program &Source) {
    if (Programs.contains(&Source))
      return;
    for (const Module &Included : Source.Modules)
      modulesThen(*Included.Source);
    write(Source);
    Programs.emplace(&Source, Programs.size());
  }

  /// Equal rows are merged, so the text does not depend on which nodes happen to be shared.
  uint32_t rowOf(const Term &T) {
    const void *const Node = &T.args();
    if (const auto Known = Visited.find(Node); Known != Visited.end())
      return Known->second;
    TermRow Made = TermRow::of(T);
    for (const Term &Arg : T.args())
      Made.Args.push_back(rowOf(Arg));
    const auto [Entry, IsNew] = Rows.try_emplace(std::move(Made), Table.size());
    if (IsNew)
      Table.push_back(&Entry->first);
    return Visited[Node] = Entry->second;
  }

  void write(const Term &T) { Out.value(T ? llvm::json::Value(rowOf(T)) : nullptr); }
  void write(const std::shared_ptr<const Program> &Source) { write(Programs.at(Source.get())); }
  void write(const Proof &Whole) { write(flatten(Whole)); }
  void write(Name Text) { write(Text.str()); }

  void write(const std::shared_ptr<const RunFindings> &Found) {
    if (Found)
      write(*Found);
    else
      Out.value(nullptr);
  }

  /// JSON strings are Unicode, so other text is an array of bytes.
  void write(const std::string &Text) {
    if (llvm::json::isUTF8(Text))
      Out.value(llvm::StringRef(Text));
    else
      write(std::vector<uint8_t>(Text.begin(), Text.end()));
  }

  void write(const Location &Loc) {
    const Location Nowhere;
    fields(*this, Where == Places::Keep ? Loc : Nowhere);
  }

  template <typename T>
  void write(const std::optional<T> &Value) {
    if (Value)
      write(*Value);
    else
      Out.value(nullptr);
  }

  template <typename... Ts>
  void write(const std::variant<Ts...> &Value) {
    std::visit([&](const auto &Chosen) { tuple(std::string(nameOf(Value)), Chosen); }, Value);
  }

  template <typename A, typename B>
  void write(const std::pair<A, B> &Pair) {
    tuple(Pair.first, Pair.second);
  }

  template <typename T>
  void write(const T &Value) {
    if constexpr (std::is_same_v<T, bool>) {
      Out.value(Value);
    } else if constexpr (std::is_integral_v<T>) {
      Out.value(static_cast<int64_t>(Value));
    } else if constexpr (std::is_enum_v<T>) {
      Out.value(nameOf(Value));
    } else if constexpr (std::is_empty_v<T>) {
      tuple();
    } else if constexpr (requires { Value.begin(); }) {
      Out.arrayBegin();
      for (const auto &Item : Value)
        write(Item);
      Out.arrayEnd();
    } else {
      fields(*this, Value);
    }
  }

  llvm::json::OStream &Out;
  Places Where;
  std::unordered_map<const Program *, size_t> Programs;
  std::unordered_map<const void *, uint32_t> Visited;
  std::unordered_map<TermRow, uint32_t, TermRowHash> Rows;
  std::vector<const TermRow *> Table;
};

} // namespace

void writeProgram(llvm::json::OStream &Out, const Program &Source, Places Where) {
  Writer(Out, Where).program(Source);
}

void writeResult(llvm::json::OStream &Out, const Result &Analysis) {
  Writer(Out, Places::Keep).result(Analysis);
}

void writeEvidence(llvm::json::OStream &Out, const Result &Analysis) {
  StoredEvidence Claim{Analysis.Outcome, Analysis.Proved, Analysis.Assumptions, Analysis.Conflicts};
  for (Conflict &C : Claim.Conflicts)
    C.Repairs.clear();
  Writer(Out, Places::Keep).result(Claim);
}

void writeTerms(llvm::json::OStream &Out, const Terms &Roots) {
  Writer(Out, Places::Keep).terms(Roots);
}

} // namespace chrconf::serialization
