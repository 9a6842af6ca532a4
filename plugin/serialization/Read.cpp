#include "serialization/Json.h"
#include "serialization/RunSchema.h"
#include "serialization/Validate.h"

#include <utility>

namespace chrconf::serialization {

namespace {

using llvm::json::Value;

constexpr size_t MaxJsonDepth = 2048;
constexpr size_t MaxJsonMemory = size_t{768} << 20U;
/// The most nodes in all terms together, counted as trees: a short table can describe huge ones.
constexpr uint64_t MaxNodes = uint64_t{1} << 26U;

constexpr const char *Unverifiable = "it has findings that cannot be verified";

llvm::Error failure(const llvm::Twine &Reason) {
  return llvm::make_error<llvm::StringError>(Reason, llvm::inconvertibleErrorCode());
}

class Reader {
public:
  std::shared_ptr<const Program> program(const Value &Stored) {
    for (const Value &Item : arrayOf(document(Stored, "programs"))) {
      auto Next = std::make_shared<Program>();
      read(Item, *Next);
      validate(*Next);
      Programs.emplace_back(std::move(Next), std::exchange(Nesting, 0));
    }
    require(!Programs.empty(), "there is no program");
    return Programs.back().first;
  }

  Result result(const Value &Stored, const Program &Source) {
    Result Analysis;
    read(document(Stored, "result"), Analysis);
    validate(Analysis, Source);
    return Analysis;
  }

  Result evidence(const Value &Stored, const Program &Source) {
    StoredEvidence Claim;
    read(document(Stored, "result"), Claim);
    for (const Conflict &C : Claim.Conflicts)
      require(C.Repairs.empty(), Unverifiable);
    Result Analysis{Claim.Outcome, std::move(Claim.Proved), std::move(Claim.Assumptions),
                    std::move(Claim.Conflicts)};
    validate(Analysis, Source);
    return Analysis;
  }

  Terms terms(const Value &Stored) {
    Terms Roots;
    read(document(Stored, "roots"), Roots);
    return Roots;
  }

  /// The fields that were being read, outermost first.
  std::string path() const {
    std::string Text;
    for (size_t I = Path.size() - std::min<size_t>(Path.size(), 8); I < Path.size(); ++I)
      Text += (Text.empty() ? " in '" : ".") + std::string(Path[I]);
    return Text.empty() ? Text : Text + "'";
  }

  template <typename... Fields>
  void object(Fields... Listed) {
    const llvm::json::Object &Members = objectOf(*Current);
    (member(Members, Listed), ...);
    require(Members.size() == (size_t{0} + ... + (Members.get(Listed.Key) != nullptr ? 1 : 0)),
            "there is an unknown field");
  }

  template <typename... Values>
  void tuple(Values &...Listed) {
    const llvm::json::Array &Items = arrayOf(*Current);
    require(Items.size() == sizeof...(Values), "an array has the wrong length");
    [[maybe_unused]] size_t Next = 0;
    (read(Items[Next++], Listed), ...);
  }

private:
  static const llvm::json::Object &objectOf(const Value &Stored) {
    require(Stored.getAsObject() != nullptr, "expected an object");
    return *Stored.getAsObject();
  }

  static const llvm::json::Array &arrayOf(const Value &Stored) {
    require(Stored.getAsArray() != nullptr, "expected an array");
    return *Stored.getAsArray();
  }

  /// The field \p Key. It adds the key to `Path`, and the caller removes it.
  const Value &enter(const llvm::json::Object &Members, const char *Key) {
    Path.push_back(Key);
    const Value *const Found = Members.get(Key);
    require(Found != nullptr, "a field is missing");
    return *Found;
  }

  /// Reads the table of terms, and returns the content.
  const Value &document(const Value &Stored, const char *Key) {
    const llvm::json::Object &Members = objectOf(Stored);
    std::vector<size_t> Depths;
    for (const Value &Item : arrayOf(enter(Members, "terms"))) {
      TermRow Next;
      read(Item, Next);
      Terms Args;
      size_t Depth = 0;
      for (const uint32_t Arg : Next.Args) {
        require(Arg < Table.size(), "an operand is no earlier term");
        Args.push_back(Table[Arg]);
        Depth = std::max(Depth, Depths[Arg] + 1);
      }
      require(Depth <= MaxTermDepth, "a term is nested too deeply");
      Depths.push_back(Depth);
      Table.push_back(buildTerm(Next, std::move(Args)));
    }
    Path.pop_back();
    require(Members.size() <= 2, "there is an unknown field");
    return enter(Members, Key);
  }

  template <typename T>
  void member(const llvm::json::Object &Members, Field<T> Wanted) {
    read(enter(Members, Wanted.Key), Wanted.Value);
    Path.pop_back();
  }

  template <typename T>
  void member(const llvm::json::Object &Members, AddedField<T> Wanted) {
    if (Members.get(Wanted.Key) != nullptr)
      member(Members, Field{Wanted.Key, Wanted.Value});
  }

  void member(const llvm::json::Object &Members, NullableField<Term> Wanted) {
    if (const Value &Stored = enter(Members, Wanted.Key); Stored.kind() != Value::Null)
      read(Stored, Wanted.Value);
    Path.pop_back();
  }

  void member(const llvm::json::Object &Members, UnusedField Wanted) {
    const Value &Stored = enter(Members, Wanted.Key);
    require(Wanted.IsArray ? arrayOf(Stored).empty() : Stored.kind() == Value::Null, Unverifiable);
    Path.pop_back();
  }

  template <typename Range>
  static size_t indexOfName(const Value &Stored, const Range &Names) {
    const auto Text = Stored.getAsString();
    const auto *const Found = Text ? llvm::find(Names, *Text) : Names.end();
    require(Found != Names.end(), "there is an unknown name");
    return Found - Names.begin();
  }

  size_t index(const Value &Stored, size_t Count) {
    uint32_t Index = 0;
    read(Stored, Index);
    require(Index < Count, "an index is out of range");
    return Index;
  }

  void read(const Value &Stored, Term &Out) {
    Out = Table[index(Stored, Table.size())];
    Nodes += Out.size();
    require(Nodes <= MaxNodes, "the terms are too large");
  }

  void read(const Value &Stored, std::shared_ptr<const Program> &Out) {
    const size_t Index = index(Stored, Programs.size());
    Out = Programs[Index].first;
    Nesting = std::max(Nesting, Programs[Index].second + 1);
    require(Nesting <= limits::Nesting, "modules are nested too deeply");
  }

  void read(const Value &Stored, std::shared_ptr<const RunFindings> &Out) {
    std::optional<RunFindings> Found;
    read(Stored, Found);
    if (Found)
      Out = std::make_shared<RunFindings>(std::move(*Found));
  }

  void read(const Value &Stored, std::string &Out) {
    if (const auto Text = Stored.getAsString()) {
      Out = Text->str();
      return;
    }
    require(Stored.getAsArray() != nullptr, "expected text");
    std::vector<uint8_t> Bytes;
    read(Stored, Bytes);
    Out.assign(Bytes.begin(), Bytes.end());
    require(!llvm::json::isUTF8(Out), "expected text");
  }

  void read(const Value &Stored, Name &Out) {
    std::string Text;
    read(Stored, Text);
    Out = Text;
  }

  void read(const Value &Stored, std::map<Name, Terms> &Out) {
    std::vector<std::pair<Name, Terms>> Entries;
    read(Stored, Entries);
    Out.insert(Entries.begin(), Entries.end());
    require(Out.size() == Entries.size(), "a key comes twice");
  }

  template <typename T>
  void read(const Value &Stored, std::vector<T> &Out) {
    for (const Value &Item : arrayOf(Stored))
      read(Item, Out.emplace_back());
  }

  template <typename T>
  void read(const Value &Stored, std::optional<T> &Out) {
    if (Stored.kind() != Value::Null)
      read(Stored, Out.emplace(T{}));
  }

  void read(const Value &Stored, Proof &Out) {
    StoredProof Flat;
    read(Stored, Flat);
    Out = unflatten(std::move(Flat));
  }

  template <typename... Ts>
  void read(const Value &Stored, std::variant<Ts...> &Out) {
    const llvm::json::Array &Items = arrayOf(Stored);
    require(Items.size() == 2, "an array has the wrong length");
    const std::variant<Ts...> Blanks[] = {Ts{}...};
    Out = Blanks[indexOfName(Items[0], names(Out))];
    std::visit([&](auto &Chosen) { read(Items[1], Chosen); }, Out);
  }

  template <typename A, typename B>
  void read(const Value &Stored, std::pair<A, B> &Out) {
    Current = &Stored;
    tuple(Out.first, Out.second);
  }

  template <typename T>
  void read(const Value &Stored, T &Out) {
    if constexpr (std::is_same_v<T, bool>) {
      require(Stored.kind() == Value::Boolean, "expected true or false");
      Out = *Stored.getAsBoolean();
    } else if constexpr (std::is_integral_v<T>) {
      // The range is tested first, because LLVM converts a double at the edge of it without a
      // check.
      const auto Rough = Stored.getAsNumber();
      require(Rough && *Rough > -9e18 && *Rough < 9e18, "expected an integer");
      const auto Number = Stored.getAsInteger();
      require(Number && std::in_range<T>(*Number), "expected an integer in range");
      Out = static_cast<T>(*Number);
    } else if constexpr (std::is_enum_v<T>) {
      Out = static_cast<T>(indexOfName(Stored, names(T{})));
    } else if constexpr (std::is_empty_v<T>) {
      Current = &Stored;
      tuple();
    } else {
      Current = &Stored;
      fields(*this, Out);
      if constexpr (std::is_same_v<T, Type>)
        validate(Out);
    }
  }

  const Value *Current = nullptr; ///< The record that `fields` is about to describe.
  std::vector<const char *> Path;
  Terms Table;
  uint64_t Nodes = 0;
  /// The programs read so far, each with the depth to which its modules nest. `Nesting` is that
  /// depth for the program being read.
  std::vector<std::pair<std::shared_ptr<const Program>, size_t>> Programs;
  size_t Nesting = 0;
};

template <typename T, typename Fn>
llvm::Expected<T> reading(Fn &&Read) {
  Reader In;
  try {
    return Read(In);
  } catch (const Malformed &Fault) {
    return failure(Fault.Reason + In.path());
  }
}

} // namespace

llvm::Expected<Value> parseJson(llvm::StringRef Text) {
  // The text is scanned first, to estimate the depth and the memory that parsing it would take.
  constexpr size_t ObjectBytes = 4096;
  constexpr size_t ValueBytes = 2 * sizeof(Value);
  size_t Depth = 0;
  size_t Memory = Text.size();
  bool InString = false;
  for (size_t I = 0; I < Text.size() && Memory <= MaxJsonMemory; ++I) {
    const char C = Text[I];
    if (C == '"') {
      InString = !InString;
    } else if (InString) {
      I += C == '\\' ? 1 : 0;
    } else if (C == '[' || C == '{') {
      Memory += C == '{' ? ObjectBytes : ValueBytes;
      if (++Depth > MaxJsonDepth)
        return failure("the JSON is nested too deeply");
    } else if (C == ']' || C == '}') {
      Depth -= Depth != 0 ? 1 : 0;
    } else if (C == ',' || C == ':') {
      Memory += ValueBytes;
    }
  }
  if (Memory > MaxJsonMemory)
    return failure("the JSON is too large");
  return llvm::json::parse(Text);
}

llvm::Expected<std::shared_ptr<const Program>> readProgram(const Value &Stored) {
  return reading<std::shared_ptr<const Program>>([&](Reader &In) { return In.program(Stored); });
}

llvm::Expected<Result> readResult(const Value &Stored, const Program &Source) {
  return reading<Result>([&](Reader &In) { return In.result(Stored, Source); });
}

llvm::Expected<Result> readEvidence(const Value &Stored, const Program &Source) {
  return reading<Result>([&](Reader &In) { return In.evidence(Stored, Source); });
}

llvm::Expected<Terms> readTerms(const Value &Stored) {
  return reading<Terms>([&](Reader &In) { return In.terms(Stored); });
}

} // namespace chrconf::serialization
