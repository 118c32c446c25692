"""Fails if a C++ file uses a name from the standard library without including its header.

Such a file compiles for as long as some other header happens to bring the name in, which changes
with every compiler release. A source file may rely on its own header.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Patterns for what follows "std::" or "std::ranges::".
NAMES = {
    "algorithm": "(all|any|none)_of|clamp|copy(_if|_n)?|count(_if)?|equal(_range)?|fill(_n)?"
    "|find(_if|_if_not)?|(lower|upper)_bound|binary_search|(max|min)(_element)?|minmax|mismatch"
    "|(stable_|partial_)?sort|is_sorted|nth_element|replace(_if)?|reverse|swap_ranges|transform"
    "|unique|adjacent_find|for_each|search|shuffle|rotate|(push|pop|make)_heap",
    "array": "array",
    "atomic": "atomic(_ref)?",
    "bit": "bit_(cast|ceil|width)|count[lr]_zero|popcount|endian",
    "cctype": "is(alnum|alpha|digit|space|xdigit)|to(lower|upper)",
    "charconv": "(from|to)_chars",
    "chrono": "chrono",
    "cmath": "sqrt|cbrt|pow|exp|expm1|expint|log|log2|log10|log1p|sin|cos|ceil|floor|l*round"
    "|is(nan|finite|inf)|nan|ldexp|ilogb|copysign",
    "compare": "strong_ordering",
    "complex": "complex|polar",
    "csignal": "signal",
    "cstdint": r"u?int(\d+|ptr)_t",
    "cstdio": "FILE|f(open|close|puts|printf|read|write|flush|eof|error)|sscanf",
    "cstdlib": "getenv|atoi|strto(d|ll?)|abort|_Exit|aligned_alloc|free",
    "cstring": "mem(cpy|set|chr|cmp|move)|str(error|len)",
    "deque": "deque",
    "exception": "exception_ptr|(current|rethrow)_exception|set_terminate",
    "filesystem": "filesystem",
    "fstream": "[io]?fstream",
    "functional": "function|invoke|plus|multiplies|greater",
    "iterator": "back_inserter",
    "limits": "numeric_limits",
    "list": "list",
    "map": "map",
    "memory": "(unique|shared)_ptr|make_(unique|shared)",
    "new": "bad_alloc",
    "numbers": "numbers",
    "numeric": "accumulate|reduce|inner_product|iota|partial_sum|(in|ex)clusive_scan|gcd|lcm",
    "optional": "optional|nullopt",
    "set": "set",
    "span": "span",
    "sstream": "[io]?stringstream",
    "stdexcept": "(logic|runtime)_error",
    "string": "string|to_string|sto[id]",
    "string_view": "string_view",
    "thread": "this_thread",
    "tuple": "tuple|tie",
    "type_traits": r"is_\w+_v",
    "unordered_map": "unordered_map",
    "unordered_set": "unordered_set",
    "utility": "exchange|forward|move|pair|swap",
    "variant": "variant|get_if|holds_alternative",
    "vector": "vector",
}


def missing_headers(file: Path) -> Iterator[str]:
    code = re.sub("//.*", "", file.read_text())
    own_header = file.with_suffix(".h")
    includes = code + (own_header.read_text() if own_header.exists() else "")
    for header, names in NAMES.items():
        used = re.search(rf"\bstd::(ranges::)?({names})\b", code)
        if used and f"#include <{header}>" not in includes:
            yield header


if __name__ == "__main__":
    complaints = (
        f"{name}: include <{header}>"
        for name in sys.argv[1:]
        for header in missing_headers(Path(name))
    )
    sys.exit("\n".join(complaints) or None)
