"""Uses chrconf as another project would: installed, fetched and packaged."""

import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(os.environ["CHRCONF_BUILD"])
LLVM_BIN = Path(os.environ["CHRCONF_LLVM_BIN"])
CLANG = LLVM_BIN / "clang++"
CONFLICT = "CHR program 'door' is not confluent"


class Scratch(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp(prefix="chrconf-"))
        self.addCleanup(shutil.rmtree, self.scratch)
        self.source = shutil.copytree(HERE / "consumer", self.scratch / "my project")
        self.binary = self.scratch / "build"
        self.environment = dict(os.environ)

    def call(self, *command, passes=True):
        done = subprocess.run(command, cwd=self.scratch, env=self.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode == 0, passes, f"{command}\n{done.stdout}")
        return done.stdout

    def install(self, build=BUILD):
        """Installs, and then moves the installation, which must not matter."""
        self.call("cmake", "--install", build, "--prefix", self.scratch / "first")
        return (self.scratch / "first").rename(self.scratch / "prefix")

    def publish(self):
        """The URL of a git repository with the files of this checkout."""
        origin = self.scratch / "origin"
        for folder in "dsl", "plugin", "test":
            shutil.copytree(ROOT / folder, origin / folder)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        git = ["git", "-C", origin, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
        self.call(*git, "init", "-b", "main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--no-verify", "-m", "Release")
        return origin.as_uri()

    def configure(self, compiler, *options, generator="Ninja", passes=True):
        return self.call("cmake", "-S", self.source, "-B", self.binary, "-G", generator,
                         f"-DCMAKE_CXX_COMPILER={compiler}", *options, passes=passes)

    def build(self, passes=True):
        return self.call("cmake", "--build", self.binary, "--verbose", passes=passes)

    def edit(self, old, new):
        time.sleep(0.05)  # The build tool must see a later time on the file.
        rules = self.source / "rules.hpp"
        rules.write_text(rules.read_text().replace(old, new))

    def mend(self):
        self.edit("remove(knock()).then(locked())", "remove(locked()).then(opened())")

    def fails_until_mended(self, using):
        output = self.build(passes=False)
        self.assertIn(f"error: {CONFLICT}", output)
        self.assertIn(using, output)
        self.assertIn(CONFLICT, self.build(passes=False), "a second build must fail too")
        self.mend()
        self.assertNotIn(CONFLICT, self.build())
        self.call(self.binary / "app")


class Installed(Scratch):
    def setUp(self):
        super().setUp()
        self.prefix = self.install()
        self.find = f"-DCMAKE_PREFIX_PATH={self.prefix}"
        self.module = next(self.prefix.glob("lib*/**/chrconf-tidy.so"))

    def precompile_the_rules(self):
        with open(self.source / "CMakeLists.txt", "a") as project:
            project.write("target_precompile_headers(app PRIVATE rules.hpp)\n")

    def test_clang_uses_the_plugin(self):
        self.precompile_the_rules()
        self.configure(CLANG, self.find)
        self.fails_until_mended(using="-fplugin=")

    def test_gcc_uses_the_command_and_keeps_the_launcher(self):
        self.configure("g++", self.find, "-DCMAKE_CXX_COMPILER_LAUNCHER=env;LAUNCHED=1",
                       "-DCMAKE_CXX_FLAGS=-Wall -Werror -Wlogical-op -fno-gnu-unique")
        self.fails_until_mended(using="--compile env LAUNCHED=1 --")

    def test_make_checks_again_when_the_options_change(self):
        self.configure("g++", self.find, "-DCHECK_ARGUMENTS=WARN_ONLY;OPTIONS;max-depth=10",
                       generator="Unix Makefiles")
        self.assertIn(f"warning: {CONFLICT}", self.build())
        self.call("cmake", self.binary, "-DCHECK_ARGUMENTS=")
        self.fails_until_mended(using="--werror")

    def test_the_mode_in_order_reaches_the_plugin_and_the_command(self):
        for compiler in CLANG, "g++":
            shutil.rmtree(self.binary, ignore_errors=True)
            self.configure(compiler, self.find, "-DCHECK_ARGUMENTS=OPTIONS;in-order;require-proof")
            output = self.build(passes=False)
            self.assertIn("error: rule 'refuse' of CHR program 'door' can never fire", output)
            self.assertNotIn(CONFLICT, output)

    def test_wrong_arguments_are_named(self):
        output = self.configure(CLANG, self.find, "-DCHECK_ARGUMENTS=WARN", passes=False)
        self.assertIn("unknown arguments 'WARN'", output)

    def test_the_command_reads_a_gcc_database_with_a_precompiled_header(self):
        self.precompile_the_rules()
        self.configure("g++", self.find, "-DUNCHECKED=ON", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        self.build()
        output = self.call(self.prefix / "bin/chrconf", "-p", self.binary, passes=False)
        self.assertEqual(output.count(CONFLICT), 1, output)
        self.assertNotIn("error", output)

    def test_the_command_finds_the_installed_dsl(self):
        output = self.call(self.prefix / "bin/chrconf", self.source / "main.cpp", passes=False)
        self.assertIn(CONFLICT, output)

    def test_cmake_runs_the_tidy_module(self):
        tidy = [LLVM_BIN / "clang-tidy", f"--load={self.module}", "--checks=-*,chr-*",
                "--header-filter=.*", "--warnings-as-errors=chr-*"]
        self.configure(CLANG, self.find, "-DUNCHECKED=ON",
                       "-DCMAKE_CXX_CLANG_TIDY=" + ";".join(map(str, tidy)))
        self.fails_until_mended(using="[chr-confluence,-warnings-as-errors]")

    def test_run_clang_tidy(self):
        self.configure(CLANG, self.find, "-DUNCHECKED=ON", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        (self.scratch / ".clang-tidy").write_text(
            "Checks: '-*,chr-*'\nWarningsAsErrors: 'chr-*'\nHeaderFilterRegex: '.*'\n")
        wrapper = self.scratch / "tidy"
        wrapper.write_text(f'#!/bin/sh\nexec {LLVM_BIN}/clang-tidy --load={self.module} "$@"\n')
        wrapper.chmod(0o755)
        command = [LLVM_BIN / "run-clang-tidy", "-clang-tidy-binary", wrapper, "-p", self.binary]
        self.assertIn(CONFLICT, self.call(*command, passes=False))
        self.mend()
        self.call(*command)


class Fetched(Scratch):
    def fetch(self, compiler):
        self.configure(compiler, f"-DURL={self.publish()}", f"-DCHRCONF_CLANG={CLANG}")
        self.environment["CMAKE_CXX_COMPILER_LAUNCHER"] = str(HERE / "reuse_object.sh")

    def test_clang_uses_the_plugin(self):
        self.fetch(CLANG)
        self.fails_until_mended(using="-fplugin=")
        self.assertEqual(list(self.binary.glob("_deps/chrconf-build/**/CTestTestfile.cmake")), [])

    def test_gcc_uses_the_command(self):
        self.fetch("g++")
        self.fails_until_mended(using="--compile --")


class DslOnly(Scratch):
    def assert_never_looked_for_llvm_or_z3(self, build):
        self.assertNotRegex((build / "CMakeCache.txt").read_text(), "(?m)^(LLVM|CHRCONF_Z3)")

    def test_fetched(self):
        self.configure("g++", f"-DURL={self.publish()}", "-DUNCHECKED=ON")
        self.assertNotIn("plugin", self.build())
        self.assert_never_looked_for_llvm_or_z3(self.binary)

    def test_installed(self):
        dsl = self.scratch / "dsl"
        self.call("cmake", "-S", ROOT, "-B", dsl, "-DCHRCONF_TOOLS=OFF", "-DCHRCONF_TESTS=OFF")
        self.assert_never_looked_for_llvm_or_z3(dsl)
        find = f"-DCMAKE_PREFIX_PATH={self.install(dsl)}"
        self.assertIn("holds only the DSL", self.configure("g++", find, passes=False))
        self.configure("g++", find, "-DUNCHECKED=ON")
        self.build()


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not a Debian system")
class Package(Scratch):
    def test_the_bare_plugin_name_works(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.scratch)
        package = next(self.scratch.glob("chrconf_*.deb"))
        self.assertRegex(self.call("dpkg-deb", "--field", package, "Depends"), r"\bclang-\d+")
        self.call("dpkg-deb", "--extract", package, "root")
        usr = self.scratch / "root/usr"
        # These stand for the loader's /usr/lib and the compiler's /usr/include.
        self.environment["LD_LIBRARY_PATH"] = str(next(usr.glob("lib/**/chrconf.so")).parent)
        self.environment["CPLUS_INCLUDE_PATH"] = str(usr / "include")
        output = self.call(CLANG, "-std=c++20", "-fplugin=chrconf.so", "-c",
                           self.source / "main.cpp")
        self.assertIn(f"warning: {CONFLICT}", output)


if __name__ == "__main__":
    unittest.main()
