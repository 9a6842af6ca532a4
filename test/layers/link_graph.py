"""Checks the libraries of plugin/ against what CMake links: link_graph.py ROOT LINKS

LINKS has a line for each library: its folder, then the targets that it links directly.
"""

import re
import sys
import unittest
from pathlib import Path

ROOT = Path(sys.argv[1])
LINKS = {}
for line in Path(sys.argv[2]).read_text().splitlines():
    folder, _, targets = line.partition(" ")
    LINKS[folder] = set(re.findall(r"chrconf_(\w+)", targets))


def closure(folder):
    """The folder, and all that it links directly or through others."""
    return {folder}.union(*(closure(other) for other in LINKS.get(folder, ())))


def included(folder):
    """The first folder of each path that the sources include."""
    sources = [path for path in (ROOT / "plugin" / folder).rglob("*") if path.is_file()]
    return {name for path in sources
            for name in re.findall(r'^#include "(\w+)/', path.read_text(), re.M)}


class LinkGraph(unittest.TestCase):
    def test_the_verifier_links_no_search_and_no_front_end(self):
        self.assertEqual(closure("verify") & set(LINKS),
                         {"verify", "serialization", "theory", "ir"})

    def test_the_wording_links_neither_the_analysis_nor_the_theory(self):
        self.assertEqual(closure("report") & set(LINKS), {"report", "serialization", "ir"})

    def test_a_library_includes_only_what_it_links(self):
        for folder in LINKS:
            with self.subTest(folder):
                own = included(folder) & {*LINKS, "hosts"}
                self.assertLessEqual(own, closure(folder))
                self.assertEqual("clang" in included(folder), folder == "cxx")

    def test_the_architecture_page_lists_each_link(self):
        page = (ROOT / "docs" / "architecture.md").read_text()
        rows = dict(re.findall(r"^\| `plugin/(\w+)/` \|.*\|(.*)\|$", page, re.M))
        for folder, linked in LINKS.items():
            with self.subTest(folder):
                self.assertEqual(set(re.findall(r"`(\w+)`", rows[folder])), linked & set(LINKS))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
