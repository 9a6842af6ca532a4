#include "prolog/lower/Grounding.h"

#include "prolog/PrologTerms.h"

#include <map>

namespace chrconf::prolog {

std::string_view groundingOf(const Term &Goal) {
  static const std::map<Functor, std::string_view> Table = [] {
    std::map<Functor, std::string_view> All;
    const auto Add = [&All](std::string_view Effect, size_t Arity,
                            std::initializer_list<const char *> Names) {
      for (const char *Symbol : Names)
        All[{Symbol, Arity}] = Effect;
    };
    Add(">1", 1, {"ground", "atom", "atomic", "string", "number", "float", "random", "get_time"});
    Add("#1", 1, {"integer"});
    Add("2>1", 2, {"member", "memberchk", "max_member", "min_member", "random_member", "prefix"});
    Add("1>2", 2,
        {"append", "last", "flatten", "list_to_set", "list_to_ord_set", "pairs_keys",
         "pairs_values", "copy_term", "term_variables"});
    Add("1>2 2>1", 2, {"reverse", "permutation", "sort", "msort", "keysort", "=.."});
    Add(">12", 2,
        {"sum_list", "sumlist", "max_list", "min_list", "atom_codes", "atom_chars", "atom_number",
         "atom_string", "number_codes", "string_codes", "string_chars", "upcase_atom",
         "downcase_atom", "name", "atomic_list_concat", "char_code"});
    Add("#2", 2, {"length", "atom_length", "string_length"});
    Add("#12", 2, {"succ"});
    Add("12>3 3>12", 3, {"append"});
    Add("2>13 13>2", 3, {"select", "selectchk"});
    Add("#1 2>3", 3, {"nth0", "nth1", "arg"});
    Add("1>3", 3,
        {"delete", "subtract", "intersection", "ord_subtract", "ord_del_element",
         "ord_intersection"});
    Add("12>3", 3, {"union", "ord_union", "ord_add_element"});
    Add("1>23 23>1", 3, {"pairs_keys_values"});
    Add(">123", 3, {"plus", "numlist", "atom_concat", "string_concat", "atomic_list_concat"});
    Add("#3", 3, {"between", "random_between"});
    Add(">2 #3", 3, {"functor"});
    Add(">1", 3, {"compare"});
    Add("#1 2>34 34>2", 4, {"nth0", "nth1"});
    Add("2>1 23>4", 4, {"select"});
    Add("3>4", 4, {"sort"});
    return All;
  }();
  const auto Found = Table.find(functorOf(Goal));
  return Found == Table.end() ? std::string_view() : Found->second;
}

} // namespace chrconf::prolog
