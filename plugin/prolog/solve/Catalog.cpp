#include "prolog/solve/Catalog.h"

#include "prolog/solve/Library.h"

namespace chrconf::prolog {

bool isProtected(const Functor &F) {
  static constexpr std::string_view Standard =
      " abolish/1 acyclic_term/1 asserta/1 assertz/1 at_end_of_stream/0 at_end_of_stream/1 "
      "atom_chars/2 atom_codes/2 atom_concat/3 atom_length/2 call/4 call/5 call/6 call/7 call/8 "
      "char_code/2 char_conversion/2 clause/2 close/1 close/2 current_char_conversion/2 "
      "current_input/1 current_op/3 current_output/1 current_predicate/1 current_prolog_flag/2 "
      "discontiguous/1 dynamic/1 flush_output/0 flush_output/1 get_byte/1 get_byte/2 get_char/1 "
      "get_char/2 get_code/1 get_code/2 halt/1 initialization/1 multifile/1 nl/1 number_chars/2 "
      "number_codes/2 numbervars/3 op/3 open/3 open/4 peek_byte/1 peek_byte/2 peek_char/1 "
      "peek_char/2 peek_code/1 peek_code/2 phrase/2 phrase/3 predicate_property/2 put_byte/1 "
      "put_byte/2 put_char/1 put_char/2 put_code/1 put_code/2 read/1 read/2 read_term/2 "
      "read_term/3 retract/1 retractall/1 set_input/1 set_output/1 set_prolog_flag/2 "
      "set_stream_position/2 stream_property/2 sub_atom/5 subsumes_term/2 term_variables/2 "
      "unify_with_occurs_check/2 write/2 write_canonical/1 write_canonical/2 write_term/2 "
      "write_term/3 writeq/2 ";
  return isBasic(F) || Standard.find(" " + indicator(F) + " ") != std::string_view::npos;
}

bool isBasic(const Functor &F) {
  if (F.second > 3)
    return false;
  const Term T = make(F.first, Terms(F.second, Term::integer(0)));
  return isAnyOf(T, {"true", "fail", "false", "!", "nl", "halt", "repeat"}, 0) ||
         isAnyOf(T,
                 {"\\+", "call", "once", "var", "nonvar", "atom", "number", "atomic", "compound",
                  "integer", "float", "callable", "ground", "write", "writeq", "throw"},
                 1) ||
         isAnyOf(T, {",",   ";",   "->",   "*->",  "=",       "\\=",    "==",       "\\==", "is",
                     "<",   ">",   "=<",   ">=",   "=:=",     "=\\=",   "@<",       "@>",   "@=<",
                     "@>=", "=..", "call", "sort", "keysort", "length", "copy_term"},
                 2) ||
         isAnyOf(T, {"functor", "arg", "findall", "bagof", "setof", "catch", "compare", "call"}, 3);
}

bool isOutput(const Term &Goal) {
  // `~@` runs a goal, and a sink such as `atom(A)` binds a variable.
  if (isAnyOf(Goal, {"format"}, 2) || isAnyOf(Goal, {"format", "debug"}, 3))
    return Goal.arg(Goal.arity() - 2).name().str().find("~@") == std::string::npos &&
           (!is(Goal, "format", 3) || isAtom(Goal.arg(0)));
  return isAnyOf(Goal, {"nl", "flush_output", "ttyflush"}, 0) ||
         isAnyOf(Goal,
                 {"write", "writeln", "writeq", "print", "write_canonical", "display", "format",
                  "tab", "put_char", "put", "nl", "flush_output", "portray_clause", "writef",
                  "chr_show_store"},
                 1) ||
         isAnyOf(Goal,
                 {"write", "writeln", "writeq", "print", "write_canonical", "write_term", "tab",
                  "put_char", "print_message", "portray_clause", "writef", "printf"},
                 2) ||
         is(Goal, "write_term", 3);
}

bool isMonotonicTypeTest(const Term &Goal) {
  return isAnyOf(Goal,
                 {"nonvar", "ground", "atom", "number", "integer", "float", "atomic", "compound",
                  "callable", "is_list", "string"},
                 1);
}

bool isFiniteDomainGoal(const Term &Goal) {
  return isAnyOf(Goal, {"#=", "#\\=", "#<", "#>", "#=<", "#>="}, 2);
}

bool isPureLibrary(const Functor &F) {
  static const std::set<Functor> BuiltIn{
      {"length", 2}, {"atom_length", 2}, {"atom_chars", 2}, {"atom_concat", 3}};
  return BuiltIn.contains(F) || pureLibrary().Predicates.contains(F);
}

} // namespace chrconf::prolog
