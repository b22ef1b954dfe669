"""Runs the recipes of docs/ci.md, as they are written there, on small projects."""
import os
import re

import support

PROGRAM = """#include <stdlib.h>
int main(void) {
   volatile int count = 4;
   int *row = calloc(count, sizeof *row);
   int last = row[%s];
   %s;
   return last & 0;
}
"""
SOURCES = {"sound": PROGRAM % ("count - 1", "free(row)"),
           "overrun": PROGRAM % ("count", "free(row)"),
           "leak": PROGRAM % ("count - 1", "row = NULL")}
CMAKE = """cmake_minimum_required(VERSION 3.13)
project(rows C)
include(CTest)
add_executable(rows rows.c)
add_test(NAME rows COMMAND rows)
"""
MESON = "project('rows', 'c')\ntest('rows', executable('rows', 'rows.c'))\n"


class Recipes(support.Scenario):
    def follow(self, heading):
        """The result of the recipe's last command, for each source."""
        page = (support.SOURCE / "docs" / "ci.md").read_text()
        recipe = re.search(f"## {heading}\n.*?```sh\n(.*?)```", page, flags=re.S)[1]
        setup, *steps = recipe.replace("\\\n", "").splitlines()
        launcher = f'#!/bin/sh\nexec "{support.VALGRIND}" --tool=taintcheck "$@"\n'
        self.write("bin/taintcheck", launcher).chmod(0o755)
        options = {"cwd": self.folder, "env": {"PATH": f"{self.folder}/bin:{os.environ['PATH']}"}}
        self.write("rows.c", SOURCES["sound"])
        support.check(["sh", "-c", setup], **options)
        results = {}
        for name, source in SOURCES.items():
            self.write("rows.c", source)
            results[name] = support.run(["sh", "-ec", "\n".join(steps)], **options)
        self.assertEqual({name: result.status != 0 for name, result in results.items()},
                         {"sound": False, "overrun": True, "leak": True}, results)
        return {name: result.stdout for name, result in results.items()}

    def test_ctest(self):
        self.write("CMakeLists.txt", CMAKE)
        output = self.follow("CTest")
        self.assertNotIn("Defects:", output["sound"])
        self.assertIn("Defects: 1", output["overrun"])
        self.assertIn("Memory Leak - 1", output["leak"])

    def test_meson(self):
        self.write("meson.build", MESON)
        output = self.follow("Meson")
        self.assertIn("Invalid read of size 4", output["overrun"])
        self.assertIn("16 bytes in 1 blocks are definitely lost", output["leak"])
