#include "rules.hpp"

int status();

int main() { return status(); }
