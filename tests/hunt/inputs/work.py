import collections
import ctypes
import decimal
import hashlib
import json
import pickle
import re
import threading
import zlib

rows = json.load(open("rows.json"))
counts = collections.Counter(re.findall(r"\w+", open("text.txt").read(50000)))
digests = []
workers = [threading.Thread(target=lambda: digests.append(zlib.crc32(pickle.dumps(rows))))
           for _ in range(3)]
for worker in workers:
    worker.start()
for worker in workers:
    worker.join()
numbers = (ctypes.c_int * 4)(3, 1, 4, 2)
order = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_int))
ctypes.CDLL(None).qsort(numbers, 4, 4, order(lambda one, other: one[0] - other[0]))
print(counts.most_common(2), len(digests), list(numbers), decimal.Decimal(2).sqrt(),
      hashlib.sha256(repr(rows).encode()).hexdigest())
