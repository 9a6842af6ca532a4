// Runs queries given as text on any program over integers and terms, for the tests in Python.
//
// Each line of input is `PROGRAM SEED QUERY`, with the seed 0 for the refined semantics. Each line
// of output is `limit`, `false`, or the store and then `query(...)` of the query's variables.
#pragma once

#include <chr/chr.hpp>

#include <iostream>
#include <map>
#include <vector>

namespace driver {

namespace engine = chr::detail;

template <const auto &Program>
class session {
  using plan = engine::plan<Program, false>;

public:
  session(std::uint64_t seed, std::string query) : text_(std::move(query) + ';') {
    if (seed != 0)
      solver_ = {chr::shuffled(seed)};
    solver_.limit_steps(500);
  }

  void run() {
    do
      goal();
    while (skip(','));
    if (!solver_.run()) {
      std::cout << (solver_.failed() ? "false\n" : "limit\n");
      return;
    }
    std::cout << solver_ << ", query(0";
    for (const auto &[name, variable] : variables_)
      std::cout << ", " << variable;
    std::cout << ")\n";
  }

private:
  bool skip(char expected) {
    at_ = text_.find_first_not_of(' ', at_);
    return text_[at_] == expected && ++at_ != 0;
  }

  /// Knows the program's functors by name, and makes up the others.
  const chr::layout::symbol *functor(const std::string &name, unsigned arity) {
    for (const chr::layout::node &each : Program.nodes)
      if (each.what == engine::kind::compound && each.sym->name == name && each.sym->arity == arity)
        return each.sym;
    static std::map<std::pair<std::string, unsigned>, chr::layout::symbol> invented;
    const auto found = invented.try_emplace({name, arity}).first;
    found->second = {found->first.first.c_str(), std::hash<std::string>{}(name), arity};
    return &found->second;
  }

  chr::term term() {
    const std::size_t start = text_.find_first_not_of(' ', at_);
    at_ = text_.find_first_of(" (),=;", start);
    const std::string name = text_.substr(start, at_ - start);
    if (name[0] == '-' || std::isdigit(name[0]) != 0)
      return std::stoll(name);
    if (name == "_")
      return solver_.fresh();
    if (name[0] == '_' || std::isupper(name[0]) != 0)
      return variables_.try_emplace(name, solver_.fresh()).first->second;
    std::vector<chr::term> arguments;
    if (skip('('))
      do
        arguments.push_back(term());
      while (skip(',') || !skip(')'));
    std::vector<engine::word> words;
    for (const chr::term &each : arguments)
      words.push_back(unwrap(each));
    return engine::wrap<chr::term>(engine::make_compound(
        nullptr, functor(name, static_cast<unsigned>(words.size())), words.data()));
  }

  void goal() {
    const chr::term first = term();
    if (skip('='))
      solver_.post(first == term());
    else if (!post(first, engine::up_to<plan::parts.constraint_count>{}))
      throw std::invalid_argument("no such constraint: " + first.to_string());
  }

  template <unsigned... C>
  bool post(const chr::term &atom, engine::indices<C...> /*constraints*/) {
    return (post(atom, engine::constraint_at<plan, C>{}) || ...);
  }

  template <chr::fixed_string Name, class... Ps>
  bool post(const chr::term &atom, chr::constraint<Name, Ps...> constraint) {
    if (atom.name() != Name.text || atom.arity() != sizeof...(Ps))
      return false;
    [&]<std::size_t... I>(std::index_sequence<I...>) {
      solver_.post(constraint(argument<Ps>(atom[I])...));
    }
    (std::index_sequence_for<Ps...>{});
    return true;
  }

  template <class P>
  static auto argument(const chr::term &given) {
    if constexpr (std::is_integral_v<P>)
      return given.integer();
    else
      return given;
  }

  chr::solver<Program, false> solver_;
  std::map<std::string, chr::term> variables_;
  std::string text_;
  std::size_t at_ = 0;
};

template <const auto &Program>
void run(std::uint64_t seed, const std::string &query) {
  session<Program>(seed, query).run();
}

inline void serve(const std::vector<void (*)(std::uint64_t, const std::string &)> &programs) {
  std::size_t program = 0;
  std::uint64_t seed = 0;
  for (std::string query; std::getline(std::cin >> program >> seed, query);)
    programs.at(program)(seed, query);
}

} // namespace driver
