"""Finds the largest family of anagrams among the first words of a file."""
import sys

families: dict[str, set[str]] = {}
with open(sys.argv[1]) as file:
    for word in file.read().split()[:15_000]:
        families.setdefault("".join(sorted(word)), set()).add(word)
print(len(families), max((len(words), sorted(words)) for words in families.values()))
