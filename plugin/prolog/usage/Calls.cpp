#include "prolog/usage/Calls.h"

#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

/// The meta-predicates of SWI-Prolog and its autoloaded libraries, and some of SICStus and ECLiPSe.
/// Each argument has a sign: a digit for a goal that gets so many further arguments, `g` for the
/// body of a grammar rule, and `.` for data.
static constexpr std::string_view MetaPredicates =
    ",(00) ;(00) |(00) ->(00) *->(00) \\+(0) @(0.) $(0) aggregate(.0.) aggregate(..0.) "
    "aggregate_all(.0.) aggregate_all(..0.) alarm(.0.) alarm(.0..) alarm_at(.0..) assertion(0) "
    "at_halt(0) bagof(.0.) block(0.0) call_cleanup(00) call_cleanup(0.0) call_dcg(g..) "
    "call_explicit(0.) call_in_thread(.0) call_nth(0.) call_residue(0.) call_residue_vars(0.) "
    "call_time(0.) call_time(0..) call_with_depth_limit(0..) call_with_inference_limit(0..) "
    "call_with_time_limit(.0) catch(0.0) catch_with_backtrace(0.0) checklist(1.) "
    "concurrent_and(00) concurrent_and(00.) concurrent_forall(00) concurrent_forall(00.) "
    "concurrent_maplist(1.) concurrent_maplist(2..) concurrent_maplist(3...) convlist(2..) "
    "delay(.0) distinct(0) distinct(.0) do(.0) engine_create(.0.) engine_create(.0..) exclude(1..) "
    "findall(.0.) findall(.0..) findnsols(..0.) findnsols(..0..) foldl(3...) foldl(4....) "
    "foldl(5.....) foldl(6......) foldsubterms(3...) foldsubterms(4....) forall(00) foreach(00) "
    "foreach(0g..) foreach(0gg..) format_predicate(.0) freeze(.0) group_by(..0.) if(000) "
    "ignore(0) include(1..) initialization(0) initialization(0.) intercept(0.0) intercept(0.1.) "
    "intercept_all(.0..) lazy_findall(.0.) lazy_findall(..0.) lazy_list(2.) lazy_list(3..) "
    "limit(.0) map_assoc(1.) map_assoc(2..) map_list_to_pairs(2..) mapargs(2..) maplist(1.) "
    "maplist(2..) maplist(3...) maplist(4....) mapsubterms(2..) mapsubterms_var(2..) "
    "max_member(2..) min_member(2..) not(0) not_exists(0) notrace(0) offset(.0) on_exception(.00) "
    "once(0) optional(gg..) order_by(.0) partition(1...) partition(2....) phrase(g.) phrase(g..) "
    "phrase_from_file(g.) phrase_from_file(g..) phrase_from_stream(g.) predsort(3..) profile(0) "
    "profile(0.) rb_apply(..2.) rb_fold(3...) rb_map(.1) rb_map(.2.) rb_partial_map(..2.) "
    "reduced(0) reduced(.0.) reset(0..) scanl(3...) scanl(4....) scanl(5.....) scanl(6......) "
    "sequence(3...) sequence(3g...) sequence(g3gg...) setof(.0.) setup_call_catcher_cleanup(00.0) "
    "setup_call_cleanup(000) sig_atomic(0) snapshot(0) sublist(1..) suspend(0..) thread_at_exit(0) "
    "thread_create(0.) thread_create(0..) thread_idle(0.) thread_initialization(0) "
    "thread_signal(.0) thread_update(0.) thread_wait(0.) time(0) tnot(0) transaction(0) "
    "transaction(00.) undo(0) when(.0) with_mutex(.0) with_output_to(.0) with_output_to(.0.) "
    "with_output_to_codes(0.) with_tty_raw(0) ";

/// The signs of the arguments of \p F; none if it is no known meta-predicate.
static std::string_view metaSignsOf(const Functor &F) {
  static const auto Table = [] {
    std::map<Functor, std::string_view> Read;
    for (std::string_view Rest = MetaPredicates; !Rest.empty();) {
      const size_t Open = Rest.find('(');
      const size_t Close = Rest.find(')');
      const std::string_view Signs = Rest.substr(Open + 1, Close - Open - 1);
      Read[{Rest.substr(0, Open), Signs.size()}] = Signs;
      Rest.remove_prefix(Close + 2);
    }
    return Read;
  }();
  const auto Found = Table.find(F);
  return Found != Table.end() ? Found->second : std::string_view();
}

std::optional<size_t> missingArguments(const Term &Closure, const Database &Code) {
  if (!Closure.isCompound())
    return std::nullopt;
  const Functor F = functorOf(Closure);
  if (const auto Next = Code.Constraints.lower_bound(F);
      Next != Code.Constraints.end() && Next->first == F.first)
    return Next->second - F.second;
  if (const auto Next = Code.Predicates.lower_bound(F);
      Next != Code.Predicates.end() && Next->first.first == F.first)
    return Next->first.second - F.second;
  return std::nullopt;
}

/// Whether \p Goal, which is no known meta-predicate, is known to call none of its arguments.
static bool takesOnlyData(const Term &Goal) {
  return isAnyOf(Goal,
                 {"b_getval", "b_setval", "block", "chr_show_store", "current_chr_constraint",
                  "find_chr_constraint", "find_constraint", "findall_constraints", "flag", "getval",
                  "listing", "mode", "nb_getval", "nb_setval", "setval"},
                 Goal.arity()) ||
         isOutput(Goal) || isProtected(functorOf(Goal)) || isPureLibrary(functorOf(Goal)) ||
         is(Goal, "dif", 2);
}

/// Whether \p Goal runs code that it reads from a file, or finds in a list.
static bool runsHiddenGoals(const Term &Goal) {
  if (isAnyOf(Goal, {"format"}, 2) || isAnyOf(Goal, {"format", "debug"}, 3))
    return Goal.arg(Goal.arity() - 2).name().str().find("~@") != std::string::npos;
  if (Goal.arity() > 0 &&
      isAnyOf(Goal, {"consult", "ensure_loaded", "load_files", "use_module", "compile", "[|]"},
              Goal.arity()))
    return !is(Goal.arg(0), "library", 1);
  return is(Goal, "apply", 2) || isAnyOf(Goal, {"concurrent", "first_solution"}, 3);
}

/// Adds the calls of \p Goal if it is a lambda expression, or has a prefix of variables.
static bool addLambdaCalls(const Term &Goal, const Database &Code, Calls &Out, size_t Extra) {
  size_t Taken = 0;
  if (is(Goal, ">>", 2)) {
    const Term &Parameters = is(Goal.arg(0), "/", 2) ? Goal.arg(0).arg(1) : Goal.arg(0);
    for (const Term *Rest = &Parameters; isCons(*Rest); Rest = &Rest->arg(1))
      ++Taken;
  } else if (is(Goal, "^", 2)) {
    Taken = 1;
  } else if (!is(Goal, "\\", 1) && !isAnyOf(Goal, {"/", "+\\"}, 2)) {
    return false;
  }
  addCalls(Goal.args().back(), Code, Out, Extra - std::min(Extra, Taken));
  return true;
}

/// Adds the calls of \p Goal, which the file does not define.
static void addLibraryCalls(const Term &Goal, const Database &Code, Calls &Out) {
  if (Goal.arity() > 0 && isAnyOf(Goal, {"assert", "asserta", "assertz"}, Goal.arity())) {
    // What a new clause calls counts as called here, though other code will run it.
    const Term &Clause = is(Goal.arg(0), ":", 2) ? Goal.arg(0).arg(1) : Goal.arg(0);
    const size_t Before = Out.Goals.size();
    if (is(Clause, ":-", 2))
      addCalls(Clause.arg(1), Code, Out);
    Out.MayBeMore |= Clause.isVariable() || Out.Goals.size() != Before;
  } else if (is(Goal, "main", 0)) {
    addCalls(Goal, Code, Out, 1); // That of library(main).
  } else if (const std::string_view Signs = metaSignsOf(functorOf(Goal)); !Signs.empty()) {
    for (size_t I = 0; I < Signs.size(); ++I) {
      if (Signs[I] == 'g')
        addGrammarCalls(Goal.arg(I), Code, Out);
      else if (Signs[I] != '.')
        addCalls(Goal.arg(I), Code, Out, static_cast<size_t>(Signs[I] - '0'));
    }
  } else {
    const auto NamesOwn = [&](const Term &Arg) { return missingArguments(Arg, Code).has_value(); };
    Out.MayBeMore |=
        runsHiddenGoals(Goal) ||
        (std::any_of(Goal.args().begin(), Goal.args().end(), NamesOwn) && !takesOnlyData(Goal));
  }
}

/// Adds the calls of \p Goal when it is given the further arguments \p Extra.
static void addClosureCalls(const Term &Goal, const Terms &Extra, const Database &Code,
                            Calls &Out) {
  constexpr size_t MaxCallArity = 16;
  Out.MayBeMore |= Goal.isVariable() || isInexact(Goal);
  if (!Goal.isCompound())
    return;
  const Functor F{Goal.name(), Goal.arity() + Extra.size()};
  if (is(Goal, ":", 2) && !Code.Constraints.contains(F)) {
    // Another module may have a predicate of the same name, or may import this file's.
    Calls Elsewhere;
    const bool IsHere = !isAtom(Goal.arg(0)) || is(Goal.arg(0), "user", 0) ||
                        Goal.arg(0).name() == Code.Module || !missingArguments(Goal.arg(1), Code);
    addClosureCalls(Goal.arg(1), Extra, Code, IsHere ? Out : Elsewhere);
    Out.MayBeMore |= Elsewhere.MayBeMore || !Elsewhere.Goals.empty();
    return;
  }
  const bool IsOwn = Code.defines(F);
  if (!IsOwn && addLambdaCalls(Goal, Code, Out, Extra.size()))
    return;
  Term Whole = Goal;
  if (!Extra.empty()) {
    Terms Args = Goal.args();
    Args.insert(Args.end(), Extra.begin(), Extra.end());
    Whole = make(F.first, std::move(Args));
  }
  if (IsOwn)
    Out.Goals.push_back(Whole);
  else if (F.first != "call" || F.second == 0)
    addLibraryCalls(Whole, Code, Out);
  else if (F.second <= MaxCallArity)
    addClosureCalls(Whole.arg(0), {Whole.args().begin() + 1, Whole.args().end()}, Code, Out);
  else
    Out.MayBeMore = true;
}

void addCalls(const Term &Goal, const Database &Code, Calls &Out, size_t Extra) {
  static const Term Unknown = Term::variable(0, "_");
  addClosureCalls(Goal, Terms(Extra, Unknown), Code, Out);
}

void addGrammarCalls(const Term &Body, const Database &Code, Calls &Out) {
  if (isAnyOf(Body, {",", ";", "|", "->", "*->"}, 2) || is(Body, "\\+", 1)) {
    for (const Term &Part : Body.args())
      addGrammarCalls(Part, Code, Out);
  } else if (is(Body, "{}", 1)) {
    addCalls(Body.arg(0), Code, Out);
  } else if (!isCons(Body) && !isNil(Body)) {
    addCalls(Body, Code, Out, 2);
  }
}

} // namespace chrconf::prolog
