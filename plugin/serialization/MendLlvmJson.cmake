# In LLVM 14, json::Array calls members of std::vector<Value> before Value is complete. C++20 made
# those members constexpr, so Clang instantiates them at once and fails. A copy of the header in
# which Array's members are templates puts that off. Its layout and its symbols are unchanged.

find_file(json_header llvm/Support/JSON.h PATHS ${LLVM_INCLUDE_DIRS} NO_DEFAULT_PATH NO_CACHE REQUIRED)
file(READ ${json_header} json)
string(FIND "${json}" "  Value &operator[](size_t I) { return V[I]; }" first)
string(FIND "${json}" "inline bool operator!=(const Array &L, const Array &R)" last)

if(first GREATER 0 AND last GREATER first)
  math(EXPR length "${last} - ${first}")
  string(SUBSTRING "${json}" ${first} ${length} members)
  string(REPLACE "template <" "template <typename Later = void, " mended "\n${members}")
  string(REGEX REPLACE "\n  (Value|const|iterator|bool|size_t|void)"
         "\n  template <typename Later = void> \\1" mended "${mended}")
  string(REPLACE "friend bool operator==(const Array &L, const Array &R) { return L.V == R.V; }"
         "template <typename Later = void> bool operator==(const Array &R) const { return V == R.V; }"
         mended "${mended}")
  string(REGEX REPLACE " V([.[ ])" " later<Later>(V)\\1" mended "${mended}")
  string(PREPEND mended "  template <typename, typename T> static T &later(T &X) { return X; }")
  string(REPLACE "${members}" "${mended}" json "${json}")
  string(REPLACE "inline bool operator!=(const Array &L" "// C++20 derives: (const Array &L"
         json "${json}")

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/mended)
  file(WRITE ${folder}/draft.h "${json}")
  configure_file(${folder}/draft.h ${folder}/llvm/Support/JSON.h COPYONLY)
  target_include_directories(chrconf_llvm_headers SYSTEM BEFORE INTERFACE ${folder})
endif()
