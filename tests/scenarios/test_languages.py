"""Programs of other kinds: the project's own, Fortran, Pascal and Rust."""
import shutil
import unittest

import support

RUST = """
use std::collections::BTreeMap;
fn main() {
    let mut sizes = BTreeMap::new();
    for number in 0..200u32 {
        let mut digits = [0u32; 9];
        for (place, digit) in digits.iter_mut().rev().enumerate() { *digit = number >> place & 3; }
        digits.sort();
        sizes.insert(format!("{:?} {:.3}", &digits[4..], number as f64 / 7.0), number);
    }
    let caught = std::thread::scope(|scope| {
        scope.spawn(|| std::panic::resume_unwind(Box::new(sizes.len()))).join().is_err()
    });
    println!("{:?} {}", sizes.iter().next_back(), caught);
}
"""
PASCAL = """program work;
uses cmem, SysUtils;
begin
  writeln(Format('%d', [42]));
end.
"""

WILD_INDEX_IN_RUST = """
fn main() {
    let mut near = [1i32; 8];
    let far = [2i32; 8];
    let index = (far.as_ptr() as isize - near.as_ptr() as isize) / 4 + 2;
    let index = index.to_string().parse().unwrap();
    unsafe { *near.as_mut_ptr().offset(index) = 3 };
    println!("{} {}", near[0], far[2]);
}
"""


class Faults(support.Scenario):
    @unittest.skipUnless(shutil.which("rustc"), "needs rustc")
    def test_a_wild_first_index_in_a_debug_build_of_rust(self):
        support.check(["rustc", "-g", self.write("wild.rs", WILD_INDEX_IN_RUST)], cwd=self.folder)
        self.assertRegex(self.valgrind("-q", "./wild").log,
                         r'(?s)Invalid write of size 4.*wild.rs:7.*local variable "near"')


class NoFalseAlarm(support.Scenario):
    def assert_clean(self, *command):
        native = support.check(command, cwd=self.folder)
        checked = self.valgrind("-q", *command)
        self.assertNotIn("==", checked.stderr.replace("[==========]", ""))
        self.assertEqual((checked.status, checked.stdout), (0, native.stdout))

    def test_fortran(self):
        for level in "-O0", "-O3":
            support.check(["gfortran", "-g", level, support.SOURCE / "tests/hunt/inputs/work.f90"],
                          cwd=self.folder)
            self.assert_clean("./a.out")

    @unittest.skipUnless(shutil.which("fpc"), "needs Free Pascal")
    def test_pascal(self):
        support.check(["fpc", "-gw", self.write("work.pas", PASCAL)], cwd=self.folder)
        self.assert_clean("./work")

    @unittest.skipUnless(shutil.which("rustc"), "needs rustc")
    def test_rust(self):
        for level in "0", "3":
            support.check(["rustc", "-g", f"-Copt-level={level}", self.write("work.rs", RUST)],
                          cwd=self.folder)
            self.assert_clean("./work")

    def test_a_unit_test(self):
        self.assert_clean(support.BUILD / "tests/unit/cfi_test")

    def test_the_layout_helper(self):
        helper = support.BUILD / "taintcheck-layout"
        self.assert_clean(helper, self.build("locals/inlined_function.c", level="O2"))
