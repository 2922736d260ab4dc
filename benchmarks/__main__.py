import argparse

from benchmarks import cacti, command, general, limits, proofs, ratios, rules, timetables

SECTIONS = {
    "quick": ratios.against_peers,
    "rules": rules.against_programs,
    "large-rules": rules.large,
    "timetables": timetables.against_cp_sat,
    "large-timetables": timetables.large,
    "limits": limits.with_and_without,
    "clubs": limits.explanations,
    "exact": proofs.cacti,
    "formulas": proofs.formulas,
    "narrow": proofs.narrow,
    "small": proofs.small,
    "million": cacti.million,
    "real": cacti.real,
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
