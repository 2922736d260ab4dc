"""A gate on every coupler of a chip, in the fewest layers with an idle coupler between any two."""

from qiskit import QuantumCircuit
from qiskit.transpiler import CouplingMap

import costcolor

chip = CouplingMap.from_heavy_hex(5)
couplers = sorted({tuple(sorted(pair)) for pair in chip})
result = costcolor.solve(couplers, "equal", rules=costcolor.Rules(distance=2), fewest_colors=True)

circuit = QuantumCircuit(chip.size())
for layer in result.rounds():
    for first, second in layer:
        circuit.cz(first, second)
    circuit.barrier()
print(f"{len(couplers)} gates at depth {circuit.depth()}, {result.status}")
