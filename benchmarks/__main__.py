import argparse

from benchmarks import cacti, command, general

SECTIONS = {
    "million": cacti.million,
    "real": cacti.real,
    "exact": cacti.exact,
    "scaling": cacti.scaling,
    "command": command.compare,
    "general": general.reference_graphs,
    "sparse": general.million,
}

parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
chosen = parser.parse_args().sections or list(SECTIONS)
if unknown := set(chosen) - set(SECTIONS):
    parser.error(f"no such section: {', '.join(sorted(unknown))}")
for name in chosen:
    print(f"\n## {name}\n", flush=True)
    SECTIONS[name]()
