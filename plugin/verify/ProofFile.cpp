#include "verify/ProofFile.h"

#include "serialization/Json.h"
#include "verify/Answers.h"
#include "verify/Session.h"

namespace chrconf::verify {

static constexpr const char *FormatName = "chrconf-proof";
/// The version that is written. Each version only adds to the one before, and all are read.
static constexpr int FormatVersion = 2;

/// The evaluator's answers that the verifier needs, found by running it. There are none if it can
/// verify the result without the evaluator.
static Terms answersFor(Program Source, const Result &Claimed) {
  if (!Source.FrontEnd.Evaluator && !Source.dialect().HasFurtherDeclarations)
    return {};
  const std::shared_ptr<Answers> Recorder = Answers::recording(Source);
  Verifier Instance;
  Source.FrontEnd.Evaluator = Answers::replaying({}, Source.Language);
  if (Instance.check(Source, Claimed).Form != Judgement::Kind::Rejected)
    return {};
  Source.FrontEnd.Evaluator = Recorder;
  Instance.check(Source, Claimed);
  return Recorder->stored();
}

std::string proofEntry(const Program &Source, const Result &Claimed) {
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  llvm::json::OStream Out(Stream);
  const auto Field = [&Out](const char *Key, llvm::function_ref<void()> Write) {
    Out.attributeBegin(Key);
    Write();
    Out.attributeEnd();
  };
  Out.object([&] {
    Field("program", [&] { serialization::writeProgram(Out, Source); });
    Field("evidence", [&] { serialization::writeEvidence(Out, Claimed); });
    Field("answers", [&] { serialization::writeTerms(Out, answersFor(Source, Claimed)); });
  });
  Stream.flush();
  return Text;
}

std::string proofFile(const std::vector<std::string> &Entries) {
  std::string Text = std::string(R"({"format":")") + FormatName + R"(","version":)" +
                     std::to_string(FormatVersion) + R"(,"entries":[)";
  for (size_t I = 0; I < Entries.size(); ++I)
    Text += (I == 0 ? "\n" : ",\n") + Entries[I];
  return Text + "\n]}\n";
}

template <typename T>
static T valueOf(llvm::Expected<T> Read) {
  if (!Read)
    throw Rejection{llvm::toString(Read.takeError())};
  return std::move(*Read);
}

static Entry readEntry(const llvm::json::Value &Stored) {
  const llvm::json::Object *Fields = Stored.getAsObject();
  require(Fields != nullptr && Fields->size() == 3 && Fields->get("program") != nullptr &&
              Fields->get("evidence") != nullptr && Fields->get("answers") != nullptr,
          "expected the fields 'program', 'evidence' and 'answers'");
  Entry Out{*valueOf(serialization::readProgram(*Fields->get("program")))};
  Out.Claimed = valueOf(serialization::readEvidence(*Fields->get("evidence"), Out.Source));
  const std::shared_ptr<Answers> Trusted = Answers::replaying(
      valueOf(serialization::readTerms(*Fields->get("answers"))), Out.Source.Language);
  require(Trusted != nullptr, "an answer is malformed");
  Out.Source.FrontEnd.Evaluator = Trusted;
  Out.Trusted = Trusted->describe();
  return Out;
}

static int versionOf(const llvm::json::Object &File) {
  for (int Version = 1; Version <= FormatVersion; ++Version)
    if (File.getNumber("version") == static_cast<double>(Version))
      return Version;
  throw Rejection{"it is not of a version of the proof format that this chrconf reads, 1 to " +
                  std::to_string(FormatVersion) + "; a newer chrconf may have written it"};
}

static void checkVersion(const Entry &Read, int Version) {
  if (Version == 1 && Read.Claimed.Proved)
    forEachSubproof(*Read.Claimed.Proved, [](const Proof &Part) {
      require(Part.By != Criterion::BoundedAscent, "version 1 has no proofs by bounded ascent");
    });
}

static std::vector<Entry> readEntries(const llvm::json::Value &Stored) {
  const llvm::json::Object *Fields = Stored.getAsObject();
  require(Fields != nullptr && Fields->getString("format") == llvm::StringRef(FormatName),
          "it is not a proof file");
  const int Version = versionOf(*Fields);
  const llvm::json::Array *Entries = Fields->getArray("entries");
  require(Entries != nullptr && Fields->size() == 3,
          "expected the fields 'format', 'version' and 'entries'");
  std::vector<Entry> All;
  for (const llvm::json::Value &Item : *Entries)
    within("entry " + std::to_string(All.size() + 1),
           [&] { checkVersion(All.emplace_back(readEntry(Item)), Version); });
  return All;
}

llvm::Expected<std::vector<Entry>> readProofFile(llvm::StringRef Text) {
  try {
    llvm::json::Value Stored = nullptr;
    within("it is not a proof file", [&] { Stored = valueOf(serialization::parseJson(Text)); });
    return readEntries(Stored);
  } catch (const Rejection &Rejected) {
    return llvm::make_error<llvm::StringError>(Rejected.Reason, llvm::inconvertibleErrorCode());
  }
}

} // namespace chrconf::verify
