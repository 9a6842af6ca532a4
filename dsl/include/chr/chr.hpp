// Constraint Handling Rules in C++20: the rule language, and the engine that runs it.
#pragma once

#include "dsl/operators.hpp"
#include "dsl/program.hpp"
#include "dsl/symbols.hpp"
#include "solver.hpp"
