#include "prolog/read/SideEffects.h"

#include "prolog/read/Text.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

/// Whether \p Word is among \p Words, each of which has a space on both sides.
static bool isListed(std::string_view Words, const std::string &Word) {
  return Word.find(' ') == std::string::npos &&
         Words.find(" " + Word + " ") != std::string_view::npos;
}

static constexpr std::string_view HarmlessFlags =
    " agc_margin answer_format answer_write_options autoload color_term compile_meta_arguments "
    "debug debug_on_error debug_on_interrupt debugger_show_context debugger_write_options editor "
    "gc gc_thread generate_debug_info history last_call_optimisation message_context "
    "on_error on_warning optimise optimise_debug optimise_unify print_write_options "
    "prompt_alternatives_on protect_static_code qcompile report_error stack_limit table_space "
    "toplevel_list_wfs_residual_program toplevel_mode toplevel_name_variables toplevel_print_anon "
    "toplevel_print_factorized toplevel_prompt toplevel_residue_vars toplevel_var_size trace_gc "
    "tty_control unknown verbose verbose_autoload verbose_file_search verbose_load "
    "warn_override_implicit_import write_attributes "
    // Those of SICStus for warnings.
    "discontiguous_warnings redefine_warnings single_var_warnings ";

/// The flags that are harmless at their default value only.
static constexpr std::string_view DefaultFlags =
    " allow_dot_in_atom=false allow_variable_name_as_functor=false back_quotes=codes "
    "char_conversion=false character_escapes=true clpfd_monotonic=false double_quotes=string "
    "encoding=utf8 float_overflow=error float_rounding=to_nearest float_undefined=error "
    "float_underflow=ignore float_zero_div=error iso=false occurs_check=false "
    "prefer_rationals=false rational_syntax=compatibility var_prefix=false ";

std::string whyMeaningChanges(const Term &Goal) {
  if (!Goal.isCompound())
    return {};
  const std::string &Called = Goal.name().str();
  if (isListed(" set_prolog_flag create_prolog_flag ", Called) || is(Goal, "prolog_flag", 3)) {
    if (Goal.arity() < 2 || !isAtom(Goal.arg(0)))
      return "this sets a flag that only running the file can name";
    const std::string &Flag = Goal.arg(0).name().str();
    const Term &Value = Goal.arg(is(Goal, "prolog_flag", 3) ? 2 : 1);
    const bool IsOwn = Called == "create_prolog_flag" &&
                       DefaultFlags.find(" " + Flag + "=") == std::string_view::npos;
    if (IsOwn || isListed(HarmlessFlags, Flag) ||
        (isAtom(Value) && isListed(DefaultFlags, Flag + "=" + Value.name().str())))
      return {};
    return "the flag '" + Flag + "' may change what terms or numbers mean";
  }
  const bool Changes =
      isAnyOf(Goal, {"arithmetic_function", "redefine_system_predicate", "set_module"}, 1) ||
      (is(Goal, "set_stream", 2) && is(Goal.arg(1), "encoding", 1) &&
       !isAnyOf(Goal.arg(0), {"user_input", "user_output", "user_error"}, 0)) ||
      (Goal.arity() >= 2 && isAnyOf(Goal, {"term_expansion", "goal_expansion"}, Goal.arity()));
  return Changes ? "'" + Called + "' may change what the rules mean" : std::string();
}

bool isHarmlessOption(const Term &Option, const Term &Value) {
  static constexpr std::string_view AnyValue =
      " check_impossible_rules check_unnecessary_active debug declare_stored_constraints dump "
      "functional_dependency_analysis guard_simplification ht_removal inline_insertremove "
      "late_allocation line_numbers observation occurrence_subsumption reduced_indexing "
      "set_semantics_rule storage_analysis store_counter stored toplevel_show_store "
      "type_declaration type_definition verbose verbosity "
      // Those of SICStus and ECLiPSe.
      "already_in_heads debug_compile rule_ordering ";
  static constexpr std::string_view OneValue =
      " already_in_store=off dynattr=off experiment=off experimental=off mixed_stores=off "
      "optimize=full optimize=off solver_events=none sss=off store_in_guards=off "
      "term_indexing=off ";
  return isAtom(Option) &&
         (isListed(AnyValue, Option.name().str()) ||
          (isAtom(Value) && isListed(OneValue, Option.name().str() + "=" + Value.name().str())));
}

bool isHarmlessEncoding(const Term &Encoding, std::string_view Bytes, std::u32string_view Text) {
  if (Bytes.find('\0') != std::string_view::npos)
    return false;
  if (Bytes.starts_with("\xEF\xBB\xBF"))
    Bytes.remove_prefix(3);
  std::u32string Read;
  std::copy_if(Text.begin(), Text.end(), std::back_inserter(Read),
               [](char32_t C) { return C >= 0x80; });
  std::string Written;
  std::copy_if(Bytes.begin(), Bytes.end(), std::back_inserter(Written),
               [](char C) { return static_cast<unsigned char>(C) >= 0x80; });
  if (is(Encoding, "utf8", 0))
    return toUtf8(Read) == Written;
  if (isAnyOf(Encoding, {"iso_latin_1", "octet"}, 0))
    return Read.size() == Written.size();
  return isAnyOf(Encoding, {"ascii", "text"}, 0) && Written.empty();
}

/// Whether the call \p Goal, apart from the goals among its operands, is known to be harmless.
static bool isHarmlessDirective(const Term &Goal, const Database &Code) {
  static constexpr std::string_view Harmless =
      " assert assertion autoload chr_declaration chr_leash chr_notrace chr_show_store chr_trace "
      "create_prolog_flag current_chr_constraint debug det export find_chr_constraint "
      "garbage_collect get_time license listing meta_predicate module_transparent nb_getval "
      "nb_setval b_getval b_setval no_style_check nodebug noprofile nospy notrace print_message "
      "prolog_load_context public require set_random setting spy statistics style_check time trace "
      "volatile begin_tests end_tests run_tests exists_source "
      "at_halt flag main portray_text predicate_options prompt set_portray_text set_stream "
      "set_test_options "
      // Those of SICStus and ECLiPSe, which SWI-Prolog reports as unknown and ignores.
      "block comment define_macro handler import local mode nodbgcomp pragma rules setval tool "
      "begin_module dbgcomp global module module_interface skipped traceable unskipped "
      "untraceable ";
  const Functor F = functorOf(Goal);
  return Code.defines(F) || isProtected(F) || isOutput(Goal) || isMonotonicTypeTest(Goal) ||
         isPureLibrary(F) || isAnyOf(Goal, {"dif", "freeze", "when"}, 2) ||
         isListed(Harmless, F.first.str());
}

namespace {

/// Follows calls from the directives and the rules into the file's predicates.
class CallWalker {
public:
  explicit CallWalker(ConsultedFile &File) : File(File) {
    for (const auto &[F, Clauses] : File.Code.Predicates)
      for (const PredicateClause &C : Clauses)
        Bodies[F.first].push_back(C.Body);
  }

  /// Checks \p Root and all that it may call. Any subterm may be called, also with more arguments.
  /// A call of `op` matters only if it runs \p WhileReading.
  void walk(const Term &Root, const Location &Loc, bool WhileReading) {
    for (Terms Open{Root}; !Open.empty();) {
      const Term Next = Open.back();
      Open.pop_back();
      forEachSubterm(Next, [&](const Term &T) {
        if (const std::string Reason = whyMeaningChanges(T); !Reason.empty())
          File.addGap(Loc, Reason);
        else if (WhileReading && is(T, "op", 3))
          File.addGap(Loc, "this declares an operator that only running the file can decide");
        if (is(T, "set_prolog_flag", 2) && is(T.arg(0), "generate_debug_info", 0))
          File.ChecksTypes &= is(T.arg(1), "true", 0);
        if (const auto Own = T.isCompound() ? Bodies.find(T.name()) : Bodies.end();
            Own != Bodies.end() && Visited.emplace(T.name(), WhileReading).second)
          Open.insert(Open.end(), Own->second.begin(), Own->second.end());
      });
    }
  }

  /// Leaves a gap for each goal that the directive \p Goal combines, unless it is known to be
  /// harmless.
  void requireHarmless(const Term &Goal, const Location &Loc) {
    if (!Goal.isCompound())
      return;
    if (isAnyOf(Goal, {",", ";", "->", "*->", "forall"}, 2) ||
        isAnyOf(Goal, {"\\+", "call", "once", "ignore", "time"}, 1)) {
      for (const Term &Part : Goal.args())
        requireHarmless(Part, Loc);
    } else if (is(Goal, ":", 2)) {
      requireHarmless(Goal.arg(1), Loc);
    } else if (is(Goal, "catch", 3) ||
               (Goal.arity() > 0 && is(Goal, "initialization", Goal.arity()))) {
      requireHarmless(Goal.arg(0), Loc);
    } else if (!isHarmlessDirective(Goal, File.Code) && whyMeaningChanges(Goal).empty()) {
      File.addGap(Loc, "the directive '" + indicator(functorOf(Goal)) +
                           "' is not known to leave the rules' meaning alone");
    }
  }

private:
  ConsultedFile &File;
  std::map<Name, Terms> Bodies;
  std::set<std::pair<Name, bool>> Visited;
};

} // namespace

void addGapsForSideEffects(ConsultedFile &File) {
  CallWalker Calls(File);
  for (const LocatedTerm &S : File.Directives) {
    const bool AfterLoading = is(S.Value, "initialization", 1) ||
                              (is(S.Value, "initialization", 2) && !is(S.Value.arg(1), "now", 0));
    Calls.walk(S.Value, S.Loc, !AfterLoading);
    Calls.requireHarmless(S.Value, S.Loc);
  }
  for (const LocatedTerm &S : File.Rules)
    Calls.walk(S.Value, S.Loc, false);
}

} // namespace chrconf::prolog
