"""The linter that keeps the source in its layers."""
import shutil

import support

LINTER = support.SOURCE / ".ci" / "layers"


class Layers(support.Scenario):
    def faults_after(self, name, line):
        if not LINTER.exists():
            self.skipTest("a release has no .ci folder")
        shutil.copytree(support.SOURCE / "taintcheck", self.folder / "copy",
                        ignore=shutil.ignore_patterns("*.o"))
        self.assertEqual(support.run([LINTER, self.folder / "copy"]).status, 0)
        with (self.folder / "copy" / name).open("a") as source:
            source.write(line + "\n")
        result = support.run([LINTER, self.folder / "copy"])
        self.assertEqual(result.status, 1)
        return result.stderr

    def test_a_layer_may_not_include_a_feature(self):
        self.assertIn("which lies above it",
                      self.faults_after("check/verdict.c", '#include "features/leaks/leaks.h"'))

    def test_two_features_may_not_include_each_other(self):
        self.assertIn("include each other", self.faults_after(
            "features/leaks/nodes.c", '#include "features/pools/chunks.h"'))

    def test_a_wrap_belongs_in_core(self):
        self.assertIn("only core/", self.faults_after("kernel/events.c", "void WRAP(x)(void) {}"))

    def test_a_rule_may_not_loop_over_instructions(self):
        loop = "void f(Addr ip) { while (ip) ip += instruction_at(ip).length; }"
        self.assertIn("ask analysis/", self.faults_after("check/verdict.c", loop))

    def test_a_rule_may_not_reach_into_the_analysis(self):
        self.assertIn("ask analysis/",
                      self.faults_after("areas/stack/plan.c", '#include "analysis/model.h"'))
