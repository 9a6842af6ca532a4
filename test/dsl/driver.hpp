// Runs queries given as text on any program over numbers and terms, for the tests in Python.
//
// Each line of input is `PROGRAM SEED QUERY`, with the seed 0 for the refined semantics. Each line
// of output is `limit`, `false`, or the store and then `query(...)` of the query's variables.
// In a query, `~` starts a float, and `'` a functor whose name would read as something else.
#pragma once

#include <chr/chr.hpp>

#include <cstdlib>
#include <iostream>
#include <map>
#include <span>
#include <vector>

namespace driver {

namespace engine = chr::detail;

/// The part of a run that is the same for every program, and so is compiled once.
class session {
public:
  virtual ~session() = default;

  void run(const std::string &query) {
    text_ = query + ';';
    do
      goal();
    while (skip(','));
    // What effects print is no part of the result.
    std::streambuf *const results = std::cout.rdbuf(nullptr);
    const chr::status status = solve();
    std::cout.rdbuf(results);
    if (status != chr::status::consistent) {
      std::cout << (status == chr::status::failed ? "false" : "limit") << std::endl;
      return;
    }
    print_store();
    std::cout << ", query(0";
    for (const auto &[name, variable] : variables_)
      engine::print_value<double>(std::cout << ", ", unwrap(variable));
    std::cout << ")" << std::endl;
  }

protected:
  template <class P>
  static auto argument(const chr::term &given) {
    if constexpr (std::is_integral_v<P>)
      return given.integer();
    else if constexpr (std::is_floating_point_v<P>)
      return engine::value_of<double>(engine::resolve(unwrap(given)));
    else
      return engine::wrap<P>(unwrap(given));
  }

private:
  virtual std::span<const chr::layout::node> nodes() const = 0;
  virtual chr::term fresh() = 0;
  virtual void equate(const chr::term &left, const chr::term &right) = 0;
  virtual bool post(const chr::term &atom) = 0;
  virtual chr::status solve() = 0;
  virtual void print_store() const = 0;

  bool skip(char expected) {
    at_ = text_.find_first_not_of(' ', at_);
    return text_[at_] == expected && ++at_ != 0;
  }

  /// Knows the program's functors by name, and makes up the others.
  const chr::layout::symbol *functor(const std::string &name, unsigned arity) const {
    for (const chr::layout::node &each : nodes())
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
    if (name[0] == '~')
      return engine::wrap<chr::term>(engine::make_value<double>(std::strtod(&name[1], nullptr)));
    if (name[0] == '-' || std::isdigit(name[0]) != 0)
      return std::stoll(name);
    if (name == "_")
      return fresh();
    if (name[0] == '_' || std::isupper(name[0]) != 0)
      return variables_.try_emplace(name, fresh()).first->second;
    std::vector<chr::term> arguments;
    if (skip('('))
      do
        arguments.push_back(term());
      while (skip(',') || !skip(')'));
    std::vector<engine::word> words;
    for (const chr::term &each : arguments)
      words.push_back(unwrap(each));
    const auto arity = static_cast<unsigned>(words.size());
    return engine::wrap<chr::term>(engine::make_compound(
        nullptr, functor(name.substr(name[0] == '\'' ? 1 : 0), arity), words.data()));
  }

  void goal() {
    const chr::term first = term();
    if (skip('='))
      equate(first, term());
    else if (!post(first))
      throw std::invalid_argument("no such constraint: " + first.to_string());
  }

  std::map<std::string, chr::term> variables_;
  std::string text_;
  std::size_t at_ = 0;
};

template <const auto &Program>
class program_session final : public session {
  using plan = engine::plan<Program, false>;

public:
  /// \p order is nothing, or a `chr::shuffled`.
  template <class... Order>
  explicit program_session(Order... order) : solver_(order...) {
    solver_.limit_steps(500);
  }

private:
  std::span<const chr::layout::node> nodes() const override {
    return {std::begin(Program.nodes), std::end(Program.nodes)};
  }

  chr::term fresh() override { return solver_.fresh(); }
  void print_store() const override { std::cout << solver_; }

  void equate(const chr::term &left, const chr::term &right) override {
    solver_.post(left == right);
  }

  chr::status solve() override {
    solver_.run();
    return solver_.status();
  }

  bool post(const chr::term &atom) override {
    return post(atom, engine::up_to<plan::numbered.constraint_count>{});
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

  chr::solver<Program, false> solver_;
};

/// Ignores the seed. It compiles faster than `run`.
template <const auto &Program>
void run_refined(std::uint64_t /*seed*/, const std::string &query) {
  program_session<Program>().run(query);
}

template <const auto &Program>
void run(std::uint64_t seed, const std::string &query) {
  if (seed == 0)
    run_refined<Program>(seed, query);
  else
    program_session<Program>(chr::shuffled(seed)).run(query);
}

inline void serve(const std::vector<void (*)(std::uint64_t, const std::string &)> &programs) {
  std::cout.precision(17);
  std::size_t program = 0;
  std::uint64_t seed = 0;
  for (std::string query; std::getline(std::cin >> program >> seed, query);)
    programs.at(program)(seed, query);
}

} // namespace driver
