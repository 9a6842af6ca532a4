"""Configures lit. Run it as build/bin/lit, which says what build is under test.

Substitutions:
  %plugin      Clang with the plugin and the DSL, checking syntax only
  %tidy        clang-tidy with the module; follow it with: FILE -- %cxxflags
  %chrconf     the command line; for C++ follow it with: FILE -- %cxxflags
  %run-told    prints what a file tells its solvers, and runs it: %run-told FILE %cxxflags
  %hosts       runs a file through all three, fails unless they agree, and prints the findings:
               %hosts FILE [--OPTION[=VALUE]...] [-- FLAG...]
  %status      fails unless a command has this exit status: %status N COMMAND...
  %clangxx     Clang without the plugin or any flag
  %cxxflags    the language standard and the DSL's include folder
  %{plugin-so}, %{tidy-so}, %{root}, %{build}, %{llvm-major}, %python
  %{other-llvm}  the programs of an LLVM of another major version, with the feature other-llvm
Features: llvm-N, swipl, dot, g++, ccache.
"""

import glob
import os
import shlex
import shutil
import sys

import lit.formats

config = globals()["config"]
lit_config = globals()["lit_config"]

if "site" not in lit_config.params:
    lit_config.fatal("run the tests with build/bin/lit")
lit_config.load_config(config, lit_config.params["site"])

here = os.path.dirname(os.path.abspath(__file__))
root = os.path.dirname(os.path.dirname(here))
build = config.build_dir

config.name = "chrconf"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".cpp", ".chr", ".pl", ".test"]
config.excludes = ["Inputs", "support"]
config.test_source_root = here
config.test_exec_root = os.path.join(build, "test", "lit")
config.environment["PATH"] = os.pathsep.join([config.llvm_bin_dir, os.environ["PATH"]])

config.available_features.add(f"llvm-{config.llvm_major}")
config.available_features.update(t for t in ("swipl", "dot", "g++", "ccache") if shutil.which(t))

clang = os.path.join(config.llvm_bin_dir, "clang++")
tidy = os.path.join(config.llvm_bin_dir, "clang-tidy")
plugin_so = os.path.join(build, "lib", "chrconf.so")
tidy_so = os.path.join(build, "lib", "chrconf-tidy.so")
flags = ["-std=c++20", "-I" + os.path.join(root, "dsl", "include")]
hosts = os.path.join(here, "support", "hosts.py")

others = [os.path.dirname(path) for path in glob.glob("/usr/lib/llvm-*/bin/clang-tidy")
          if f"/llvm-{config.llvm_major}/" not in path]
if others:
    config.available_features.add("other-llvm")

for name, command in {
    "%plugin": [clang, *flags, "-fsyntax-only", f"-fplugin={plugin_so}"],
    "%tidy": [tidy, f"--load={tidy_so}", "--quiet", "--config={Checks: '-*,chr-*'}"],
    "%chrconf": [os.path.join(build, "bin", "chrconf")],
    "%run-told": [os.path.join(build, "bin", "run-told")],
    "%hosts": [sys.executable, hosts, build, config.llvm_bin_dir],
    "%status": [os.path.join(here, "support", "status.sh")],
    "%{other-llvm}": sorted(others)[-1:],
    "%clangxx": [clang],
    "%cxxflags": flags,
    "%python": [sys.executable],
    "%{plugin-so}": [plugin_so],
    "%{tidy-so}": [tidy_so],
    "%{root}": [root],
    "%{build}": [build],
    "%{llvm-major}": [config.llvm_major],
}.items():
    config.substitutions.append((name.replace("{", r"\{"), shlex.join(command)))
