"""gcc_options.py FILE [GROUP]: prints a compilation database that compiles FILE with each option
that g++ lists, and each of its values. An entry has GROUP options, 1 by default."""

import json
import os
import re
import subprocess
import sys

# These make GCC read something other than C++20 with a standard library, or name a file to read.
OTHER_INPUT = re.compile(r"-(std=|ansi|-ansi|x$|-?include$|-?imacros|-include=|m16|m32|mx32|miamcu"
                         r"|-?traditional|nostdinc|-no-standard-inc|undef$|fpreprocessed)")
SEPARATE = ["-aux-info out", "-dumpbase out", "-dumpbase-ext .cpp", "-dumpdir out-", "-MF out -MD",
            "--param max-inline-insns-auto=9", "-Xpreprocessor -MD -Xpreprocessor out",
            "-Wp,-MMD,out", "-Xassembler -a=out", "-Xlinker -Map=out", "-specs /dev/null",
            "-time=out", "-fopt-info-all=out", "-fdump-tree-all", "-save-temps=obj", "--coverage",
            "-march=future", "-mfpmath=387", "-mfpmath=both", "-fsanitize=bounds-strict",
            "-finput-charset=ISO-8859-1", "-fexec-charset=ISO-8859-1", "-std=c11"]


def listed(kind):
    text = subprocess.run(["g++", "-Q", f"--help={kind}"], check=True, text=True,
                          capture_output=True, env={**os.environ, "LC_ALL": "C"}).stdout
    return re.findall(r"(?m)^  (-\S+)", text)


def spellings(option, separate):
    name, form = re.fullmatch(r"([^<\[]*)(.*)", option).groups()
    if "|" in form:
        return [name + value for value in re.findall(r"[\w+-]+", form)]
    if form or name.endswith(("=", "-")):
        return [name + ("A" if name in ("-D", "-U") or "macro" in name else "1024")]
    if name in separate and not re.fullmatch(r"-MM?D|--write-.*", name):
        return [name + " out"]
    return [name] + ([f"{name[:2]}no-{name[2:]}"] if re.match("-[fm](?!no-)", name) else [])


def main(file, group="1"):
    separate = set(listed("separate"))
    options = {option for kind in ("common", "c++", "target", "optimizers", "undocumented")
               for option in listed(kind) if not option.startswith(("-W", "--param"))}
    flags = SEPARATE + [flag for option in sorted(options) if not OTHER_INPUT.match(option)
                        for flag in spellings(option, separate)]
    entries = -(-len(flags) // int(group))
    json.dump([{"directory": os.getcwd(), "file": file,
                "command": " ".join(["g++ -std=c++20", *flags[i::entries], "-c", file])}
               for i in range(entries)], sys.stdout, indent=0)


main(*sys.argv[1:])
