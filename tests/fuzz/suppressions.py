#!/usr/bin/env python3
"""Fuzzes the decoder and parser of suppression files with libFuzzer. An input that fails is kept in
the current folder."""
import argparse
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import support  # noqa: E402

CODE = support.SOURCE / "taintcheck"
SOURCES = [Path(__file__).with_name("suppression_fuzzer.c"),
           *(CODE / "report" / f"{name}.c" for name in
             ("text", "suppression_file", "memcheck_frames"))]
SEEDS = ["Memcheck:Leak\nmatch-leak-kinds: definite,all\nfun:memalign\nfun:posix_memalign",
         "Memcheck,DRD:Param\nwrite(buf)\n...\nobj:*/vgpreload_memcheck*",
         "Taintcheck:Addr4\nfun:__memcpy_avx\nsrc:a.c:1", "Memcheck:Cond\nfun:f",
         "CoreError:FdBadClose\nfun:__GI_close"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=30)
    seconds = parser.parse_args().seconds
    with tempfile.TemporaryDirectory(prefix="taintcheck-") as name:
        fuzzer, corpus = Path(name) / "fuzzer", Path(name) / "corpus"
        support.check(["clang", "-g", "-O1", f"-I{CODE}", "-fsanitize=fuzzer,address,undefined",
                       "-fno-sanitize-recover=all", *SOURCES, "-o", fuzzer])
        corpus.mkdir()
        for number, seed in enumerate(SEEDS):
            for encoding in ("utf-8", "utf-16", "utf-32"):
                text = f"# é\r\n{{\nname\n{seed}\n}}\n"
                (corpus / f"{number}.{encoding}").write_bytes(text.encode(encoding))
        result = support.run([fuzzer, f"-max_total_time={seconds}", corpus], timeout=seconds + 60)
    print(result.stderr if result.status else result.stderr.splitlines()[-1])
    return result.status


if __name__ == "__main__":
    sys.exit(main())
