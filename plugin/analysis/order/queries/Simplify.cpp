#include "analysis/order/queries/Simplify.h"

#include "analysis/order/Query.h"
#include "analysis/order/queries/ValueSource.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

/// A subterm of a query's arguments. They are numbered in the order in which they are written.
struct Site {
  size_t Atom = 0;
  SortId Kind = 0;
  Term Value;
};

class QuerySimplifier {
public:
  QuerySimplifier(Terms Query, const Vocabulary &Words, Budget &Work,
                  const std::function<bool(const Terms &)> &StillShows)
      : Query(std::move(Query)), Words(Words), Work(Work), StillShows(StillShows) {}

  void run() {
    dropAtoms();
    generalize();
    shrinkTerms();
    dropAtoms();
    mergeValues();
    separateValues();
    lowerValues();
    dropAtoms();
  }

private:
  bool accept(const Terms &Changed) {
    Terms Tidy = withTidyVariables(Changed);
    if (Tidy == Query || Words.oddness(Tidy) > Words.oddness(Query) || !StillShows(Tidy))
      return false;
    Query = std::move(Tidy);
    return true;
  }

  void dropAtoms() {
    for (size_t Chunk = std::max<size_t>(Query.size() / 2, 1); Chunk > 0;) {
      bool Dropped = false;
      for (size_t Begin = 0; Begin + Chunk <= Query.size() && Chunk < Query.size();) {
        Terms Fewer = Query;
        Fewer.erase(Fewer.begin() + Begin, Fewer.begin() + Begin + Chunk);
        if (accept(Fewer))
          Dropped = true;
        else
          Begin += Chunk;
      }
      Chunk = Chunk == 1 && Dropped ? 1 : Chunk / 2;
    }
  }

  /// Rebuilds the query with `Replace(Site)` at each site, unless that is null.
  template <typename Fn>
  Terms mapSites(Fn Replace) const {
    Terms Changed;
    for (size_t Atom = 0; Atom < Query.size(); ++Atom) {
      Work.spend(uint64_t{2} * Query[Atom].size());
      Terms Args = Query[Atom].args();
      for (size_t I = 0; I < Args.size(); ++I)
        Args[I] = mapSite({Atom, Words.SortOf.ofArgument(Query[Atom], I), Args[I]}, Replace);
      Changed.push_back(Query[Atom].withArgs(std::move(Args)));
    }
    return Changed;
  }

  template <typename Fn>
  Term mapSite(const Site &Here, Fn &Replace) const {
    if (Term Other = Replace(Here))
      return Other;
    Terms Args = Here.Value.args();
    for (size_t I = 0; I < Args.size(); ++I)
      Args[I] =
          mapSite({Here.Atom, Words.SortOf.within(Here.Kind, Here.Value, I), Args[I]}, Replace);
    return Args.empty() ? Here.Value : Here.Value.withArgs(std::move(Args));
  }

  std::vector<Site> sites() const {
    std::vector<Site> All;
    mapSites([&All](const Site &Here) {
      All.push_back(Here);
      return Term();
    });
    return All;
  }

  bool replaceAt(size_t Number, const Term &Value) {
    size_t Count = 0;
    return accept(mapSites([&](const Site &) { return Count++ == Number ? Value : Term(); }));
  }

  bool replaceAll(const Site &Like, const Term &Value) {
    return accept(mapSites([&](const Site &Here) {
      return Here.Kind == Like.Kind && Here.Value == Like.Value ? Value : Term();
    }));
  }

  /// Puts a variable wherever a solver's unknown has a value that does not matter.
  void generalize() {
    for (size_t Atom = 0; Atom < Query.size(); ++Atom) {
      for (size_t I = 0; I < Query[Atom].arity(); ++I) {
        const Term Value = Query[Atom].arg(I);
        if (Value.isVariable() || Words.ModeOf.of(Query[Atom], I) != ArgumentMode::Unknown)
          continue;
        const Type &Ty = Words.Source.findConstraint(Query[Atom])->Parameters[I].Ty;
        replaceAll({Atom, Words.SortOf.ofArgument(Query[Atom], I), Value},
                   Term::variable(static_cast<VarId>(sites().size()), "X", Ty));
      }
    }
  }

  /// Replaces a term by an argument of the same sort, which drops an item from a list, or else by a
  /// constant that the rules know.
  void shrinkTerms() {
    constexpr size_t MaxSites = 120;
    for (size_t Number = 0; Number < std::min(sites().size(), MaxSites);) {
      const Site Here = sites()[Number];
      bool Shrunk = false;
      for (size_t I = 0; I < Here.Value.arity() && !Shrunk; ++I) {
        const Term &Part = Here.Value.arg(I);
        // A list of one item reads better than an empty one.
        const bool Empties = listCell() == Here.Value && Part.arity() == 0 &&
                             (Number < 2 || sites()[Number - 1].Kind !=
                                                Words.SortOf.within(Here.Kind, Here.Value, 0));
        Shrunk = Words.SortOf.within(Here.Kind, Here.Value, I) == Here.Kind && !Empties &&
                 (replaceAll(Here, Part) || replaceAt(Number, Part));
      }
      if (!Shrunk && Here.Value.arity() != 0 && listCell() != Here.Value)
        if (const Terms Plain = plainValues(Words, Here.Kind, Type::term(), 3); !Plain.empty())
          Shrunk = Words.SortOf[Here.Kind].Matched.size() > 1 && replaceAll(Here, Plain.front());
      Number += Shrunk ? 0 : 1;
    }
  }

  /// Drops an atom and makes one value of two that it held, which shortens a path in a graph.
  void mergeValues() {
    constexpr size_t MaxSites = 24;
    for (size_t Number = 0; Number < std::min(sites().size(), MaxSites);) {
      const std::vector<Site> All = sites();
      const Site &From = All[Number++];
      for (const Site &To : All) {
        if (From.Value.arity() != 0 || To.Atom != From.Atom || To.Kind != From.Kind ||
            To.Value == From.Value || To.Value.arity() != 0 || To.Value.type() != From.Value.type())
          continue;
        Terms Merged = mapSites([&](const Site &Here) {
          return Here.Kind == From.Kind && Here.Value == From.Value ? To.Value : Term();
        });
        Merged.erase(Merged.begin() + static_cast<ptrdiff_t>(From.Atom));
        if (accept(Merged)) {
          Number = 0;
          break;
        }
      }
    }
  }

  /// The plain values that could stand at \p Here and that the query does not use, simplest first.
  Terms unusedValues(const Site &Here, const std::vector<Site> &All) const {
    constexpr size_t Offered = 8;
    if (Here.Value.isVariable())
      return {Term::variable(static_cast<VarId>(All.size()), Here.Value.name(), Here.Value.type())};
    Terms Unused;
    for (const Term &Value : plainValues(Words, Here.Kind, Here.Value.type(), Offered)) {
      const auto Uses = [&](const Site &S) { return S.Kind == Here.Kind && S.Value == Value; };
      if (Value.kind() == Here.Value.kind() && std::none_of(All.begin(), All.end(), Uses))
        Unused.push_back(Value);
    }
    return Unused;
  }

  /// Makes different the values that are equal only by chance. What stays equal shows the key.
  void separateValues() {
    for (size_t Number = sites().size(); Number-- > 0;) {
      const std::vector<Site> All = sites();
      const Site &Here = All[Number];
      const auto Repeats = [&Here](const Site &S) {
        return S.Kind == Here.Kind && S.Value == Here.Value;
      };
      if (Here.Value.arity() != 0 || std::count_if(All.begin(), All.end(), Repeats) < 2 ||
          Words.SortOf[Here.Kind].find(listCell()) != nullptr)
        continue;
      if (const Terms Unused = unusedValues(Here, All); !Unused.empty())
        replaceAt(Number, Unused.front());
    }
  }

  /// Gives each value the simplest one that is free, in order of occurrence.
  void lowerValues() {
    constexpr size_t MaxTries = 2;
    for (size_t Number = 0; Number < sites().size(); ++Number) {
      const std::vector<Site> All = sites();
      const Site &Here = All[Number];
      const Sort &Known = Words.SortOf[Here.Kind];
      if (Here.Value.arity() != 0 || Here.Value.isVariable() ||
          (!Known.Numeric && (contains(Known.Matched, Here.Value) ||
                              (Here.Value.isCompound() && contains(Known.Authored, Here.Value)) ||
                              !Known.Constructors.empty())))
        continue;
      Terms Simpler = unusedValues(Here, All);
      Simpler.resize(std::min(Simpler.size(), MaxTries));
      const bool IsWhole =
          Here.Value.type().is(TypeKind::Integer) && Here.Value.type().Spelling.empty();
      for (Int Round = 10; IsWhole && Round < Here.Value.intValue(); Round *= 10)
        Simpler.push_back(Term::integer(Round, Here.Value.type()));
      for (const Term &Value : Simpler)
        if ((Value < Here.Value || (IsWhole && Here.Value.intValue() < 1)) &&
            replaceAll(Here, Value))
          break;
    }
  }

  Terms Query;
  const Vocabulary &Words;
  Budget &Work;
  const std::function<bool(const Terms &)> &StillShows;
};

} // namespace

void simplifyQuery(Terms Query, const Vocabulary &Words, Budget &Work,
                   const std::function<bool(const Terms &)> &StillShows) {
  QuerySimplifier(std::move(Query), Words, Work, StillShows).run();
}

} // namespace chrconf
