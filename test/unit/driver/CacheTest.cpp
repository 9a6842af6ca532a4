#include "driver/Cache.h"
#include "unit/serialization/Stored.h"

#include <filesystem>
#include <fstream>
#include <set>
#include <thread>

#include <sys/stat.h>
#include <unistd.h>

namespace chrconf::driver {
namespace {

namespace fs = std::filesystem;

class Cache : public testing::Test {
protected:
  void TearDown() override { fs::remove_all(Folder); }

  /// Whether the result came from the folder. Either way it must be the right one.
  bool hits(const fs::path &In) const {
    CachedAnalyzer Cached({}, In);
    EXPECT_EQ(serialization::textOf(Cached.analyze(Source)), Expected);
    EXPECT_EQ(Cached.statistics().Work == 0, Cached.hits() == 1);
    return Cached.hits() == 1;
  }

  const fs::path Folder = fs::temp_directory_path() / ("chrconf-test-" + std::to_string(getpid()));
  const std::shared_ptr<Program> Source = test::load(test::Door);
  const fs::path Entry = Folder / (keyWithUsage(cacheKey(*Source, {}), *Source) + ".chrconf");
  const std::string Expected = serialization::textOf(Analyzer({}).analyze(Source));
};

struct Stamped : SourceEvaluator {
  explicit Stamped(std::string Stamp) : Stamp(std::move(Stamp)) {}
  std::string fingerprint() const override { return Stamp; }
  std::string Stamp;
};

TEST_F(Cache, TheSecondRunDoesNoWorkEvenIfLinesMoved) {
  EXPECT_FALSE(hits(Folder / "made" / "on demand"));
  Source->Rules[0].Loc = {"elsewhere.chr", 70, 3};
  EXPECT_TRUE(hits(Folder / "made" / "on demand"));
}

TEST_F(Cache, EveryChangeGivesANewKey) {
  Settings Config;
  std::set<std::string> Keys;
  const auto IsNew = [&](const auto & /*Change*/) {
    return Keys.insert(keyWithUsage(cacheKey(*Source, Config), *Source)).second;
  };
  EXPECT_TRUE(IsNew(0));
  EXPECT_FALSE(IsNew(0));
  EXPECT_TRUE(IsNew(Source->Rules[0].Body = {}));
  EXPECT_TRUE(IsNew(Source->Rules[0].Passive = true));
  EXPECT_TRUE(IsNew(Source->Constraints[0].Parameters[0].Ground = true));
  EXPECT_TRUE(IsNew(Source->Functions.emplace_back(Function{"f"})));
  EXPECT_TRUE(IsNew(Source->Functions[0].Fingerprint = "changed"));
  EXPECT_TRUE(IsNew(Source->Functions[0].Body = Term::integer(1)));
  EXPECT_TRUE(IsNew(Source->FrontEnd.Samples["hue"] = {Term::integer(1)}));
  EXPECT_TRUE(IsNew(Source->FrontEnd.Evaluator = std::make_shared<Stamped>("one")));
  EXPECT_TRUE(IsNew(Source->FrontEnd.Evaluator = std::make_shared<Stamped>("two")));
  const Symbols Some = {Source->Rules[0].heads()[0]};
  EXPECT_TRUE(IsNew(Source->Rules[0].PassiveHeads = 1));
  EXPECT_TRUE(IsNew(Source->Declared.InOrder = true));
  EXPECT_TRUE(IsNew(Source->Declared.Inputs.Facts = Some));
  EXPECT_TRUE(IsNew(Source->Declared.Inputs = {.Commands = Some}));
  EXPECT_TRUE(IsNew(Source->Declared.Examples.emplace_back().Query = Source->Rules[0].heads()));
  EXPECT_TRUE(IsNew(Source->Declared.Examples[0].Expected = {Term::boolean(false)}));
  EXPECT_FALSE(IsNew(Source->Declared.Examples[0].Loc.Line = 9));
  Usage &Used = Source->FrontEnd.Used;
  EXPECT_TRUE(IsNew(Used.Called = Some));
  EXPECT_TRUE(IsNew(Used.Queries.emplace_back(Source->Rules[0].heads())));
  EXPECT_TRUE(IsNew(Used.Clauses.emplace_back(Term::compound("p"))));
  EXPECT_TRUE(IsNew(Used.AddedByPredicates[0] = Some));
  for (bool *Flag : {&Used.IsExported, &Used.HasUnknownCalls})
    EXPECT_TRUE(IsNew(*Flag = !*Flag));
  const auto Inner = test::load("m <=> true.");
  Source->include(Inner);
  EXPECT_TRUE(IsNew(Inner));
  EXPECT_TRUE(IsNew(Inner->Declared.AssumeConfluent = true));
  EXPECT_TRUE(IsNew(Inner->FrontEnd.Evaluator = std::make_shared<Stamped>("three")));
  EXPECT_TRUE(IsNew(Config.Allowed = Criterion::Local));
  for (uint32_t *Budget :
       {&Config.MaxDepth, &Config.MaxStates, &Config.MaxPeaks, &Config.SolverBudget})
    EXPECT_TRUE(IsNew(++*Budget));
  for (bool *Flag : {&Config.Diagrams, &Config.Trace, &Config.Repairs})
    EXPECT_TRUE(IsNew(*Flag = !*Flag));
  for (size_t Id = 0; Id < Config.Skipped.size(); ++Id)
    EXPECT_TRUE(IsNew(Config.Skipped.set(Id)));
}

TEST_F(Cache, ANewCallerCostsOnlyTheResultsThatDependOnIt) {
  const auto Survives = [this](const std::shared_ptr<Program> &Checked, const Settings &Config) {
    CachedAnalyzer(Config, Folder).analyze(Checked);
    Checked->FrontEnd.Used.Queries.push_back(Checked->Rules[0].heads());
    CachedAnalyzer Again(Config, Folder);
    Again.analyze(Checked);
    return Again.hits() == 1;
  };
  EXPECT_TRUE(Survives(test::load("a <=> true."), {}));
  EXPECT_FALSE(Survives(test::load("a <=> true."), {.InOrder = true}));
  EXPECT_FALSE(Survives(Source, {}));
}

TEST_F(Cache, TextsThatGiveTheSameRulesHaveTheirOwnKeys) {
  EXPECT_NE(cacheKey(*test::load("a <=> nl | true."), {}), cacheKey(*test::load("a <=> nl."), {}));
  EXPECT_NE(cacheKey(*test::load("a <=> print(to(1, 2)). :- op(700, xfx, to)."), {}),
            cacheKey(*test::load("a <=> print(to(1, 2))."), {}));
}

TEST_F(Cache, ADamagedEntryIsRecomputedAndReplaced) {
  hits(Folder);
  const std::string Good(std::istreambuf_iterator<char>(std::ifstream(Entry).rdbuf()), {});
  std::string Lying = Good;
  Lying.erase(Lying.find("not-confluent"), 4);
  for (const std::string &Damaged :
       {std::string(), Good.substr(0, Good.size() / 2), Lying, std::string(Good.size(), '\0')}) {
    std::ofstream(Entry) << Damaged;
    EXPECT_FALSE(hits(Folder));
    EXPECT_TRUE(hits(Folder));
  }
}

TEST_F(Cache, AnEntryUnderAnotherKeyIsNotBelieved) {
  const auto Other = test::load("a <=> true.");
  CachedAnalyzer({}, Folder).analyze(Other);
  fs::rename(Folder / (cacheKey(*Other, {}) + ".chrconf"), Entry);
  EXPECT_FALSE(hits(Folder));
}

TEST_F(Cache, AnUnusableFolderOrEntryOnlyCostsTime) {
  fs::create_directories(Entry);
  EXPECT_FALSE(hits(Folder));
  fs::remove(Entry);
  ASSERT_EQ(mkfifo(Entry.c_str(), 0600), 0);
  EXPECT_FALSE(hits(Folder));
  ASSERT_TRUE(fs::is_regular_file(Entry));
  EXPECT_FALSE(hits(Entry / "below a file"));
}

TEST_F(Cache, ParallelWritersLeaveOneWholeEntry) {
  std::vector<std::thread> Builds;
  for (int I = 0; I < 6; ++I)
    Builds.emplace_back([this] {
      for (int Round = 0; Round < 10; ++Round) {
        std::error_code Ignored;
        fs::remove(Entry, Ignored);
        hits(Folder);
      }
    });
  for (std::thread &Build : Builds)
    Build.join();
  EXPECT_TRUE(hits(Folder));
  EXPECT_EQ(std::distance(fs::directory_iterator(Folder), {}), 2) << "the entry and the stamp";
}

TEST_F(Cache, PruningRemovesOnlyItsOwnOldFiles) {
  fs::create_directories(Folder);
  const auto Plant = [&](const char *File, int Days) {
    std::ofstream(Folder / File) << "{";
    fs::last_write_time(Folder / File,
                        fs::file_time_type::clock::now() - std::chrono::hours(24 * Days));
    return Folder / File;
  };
  const fs::path Gone[] = {Plant("killed.1.chrconf-draft", 2), Plant("unused.chrconf", 40)};
  const fs::path Kept[] = {Plant("writing.2.chrconf-draft", 0), Plant("recent.chrconf", 9),
                           Plant("notes.txt", 400)};
  EXPECT_FALSE(hits(Folder));
  for (const fs::path &File : Gone)
    EXPECT_FALSE(fs::exists(File)) << File;
  for (const fs::path &File : Kept)
    EXPECT_TRUE(fs::exists(File)) << File;
}

} // namespace
} // namespace chrconf::driver
