"""Checks that relative links and their anchors resolve in Markdown: links.py PAGE|FOLDER..."""

import re
import sys
from pathlib import Path


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page):
    """A heading's anchor is its text in lower case, without punctuation, with '-' for a space."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    for link in re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`]*`", "", prose(page))):
        if re.match(r"\w+:", link):
            continue
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists():
            yield f"{page}: no such file: {link}"
        elif anchor and not (target.suffix == ".md" and anchor in anchors(target)):
            yield f"{page}: no such heading: {link}"


def main():
    pages = [page for path in map(Path, sys.argv[1:])
             for page in (sorted(path.rglob("*.md")) if path.is_dir() else [path])]
    assert pages
    faults = [fault for page in pages for fault in broken_links(page)]
    print(*faults, sep="\n")
    sys.exit(1 if faults else 0)


main()
