// The frame of each benchmark: `PROGRAM SIZE` prints three lines: its CPU seconds, its peak
// resident memory in KiB, and the final store.
#pragma once

#include <chr/chr.hpp>

#include <ctime>
#include <fstream>
#include <iostream>
#include <vector>

inline std::string peak_memory() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  return status >> word ? word : "0";
}

/// Times \p query on a new solver. Like SWI-Prolog's, the time leaves out starting and ending.
template <const auto &Program, class Query>
int measure(int argc, char **argv, Query query) {
  if (argc != 2) {
    std::cerr << "usage: " << argv[0] << " SIZE\n";
    return 2;
  }
  const int size = std::stoi(argv[1]);
  const std::clock_t start = std::clock();
  chr::solver<Program> solver;
  query(solver, size);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::cout << seconds << '\n' << peak_memory() << '\n' << solver << '\n';
  return solver.failed() ? 1 : 0;
}
