import { range } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import type { InstanceId } from "../../server/src/design/ids";
import type { Netlist } from "../../server/src/design/netlist";

/**
 * The outputs of a netlist of gates, flops and latches after each of many changes to one input. Clocks and resets change at
 * random like any other, so that a flop on the wrong edge or net shows.
 */
export function simulate(netlist: Netlist, steps = 1500): string[] {
  const portsOf = (direction: string) =>
    netlist.ports.filter((port) => port.direction === direction).sort((a, b) => a.name.localeCompare(b.name));
  const [inputs, outputs] = ["input", "output"].map((direction) =>
    portsOf(direction).map(({ pin }) => netlist.pinNet[pin]),
  );
  const nets = Uint8Array.from(netlist.nets(), (net) => Number(netlist.netTie[net] === 1));
  const instances = netlist.instances().map((id) => ({
    id,
    cell: netlist.cell(id),
    bits: netlist.cell(id).storage.map(() => ({ value: 0, clock: 0 })),
  }));
  const variablesOf = (id: InstanceId, bits: { value: number }[]) => [
    ...netlist.pinsOf(id).map((pin) => nets[netlist.pinNet[pin]]),
    ...bits.flatMap(({ value }) => [value, 1 - value]),
  ];

  function settleGates(): void {
    for (let changed = true; changed;) {
      changed = false;
      for (const { id, cell, bits } of instances) {
        const variables = variablesOf(id, bits);
        for (const { index, logic } of cell.pins) {
          const net = netlist.pinNet[netlist.pinOf(id, index)];
          if (!logic || nets[net] === logic.probability(variables)) continue;
          nets[net] ^= 1;
          changed = true;
        }
      }
    }
  }

  function clockFlops(): void {
    for (const { id, cell, bits } of instances) {
      const variables = variablesOf(id, bits);
      for (const [index, { kind, clock, next, clear, preset }] of cell.storage.entries()) {
        const [bit, level] = [bits[index], clock!.probability(variables)];
        if (level > (kind === "latch" ? 0 : bit.clock)) bit.value = next!.probability(variables);
        if (clear?.probability(variables)) bit.value = 0;
        if (preset?.probability(variables)) bit.value = 1;
        bit.clock = level;
      }
    }
  }

  // Resets are active low, and seldom on, so that values have time to travel.
  const resets = new Set(
    instances.flatMap(({ id, cell }) =>
      cell.storage.flatMap(({ clear }) => clear?.variables ?? []).map((pin) => netlist.pinNet[netlist.pinOf(id, pin)]),
    ),
  );
  const clocks = new Set(
    instances.flatMap(({ id, cell }) =>
      cell.pins.filter(({ isClock }) => isClock).map(({ index }) => netlist.pinNet[netlist.pinOf(id, index)]),
    ),
  );
  const choices = inputs.flatMap((net) => range(clocks.has(net) ? 6 : 1).map(() => net));
  const random = new Random(1);
  return range(steps).map(() => {
    const net = choices[Math.floor(random.next() * choices.length)];
    nets[net] = resets.has(net) ? Number(random.next() < 0.9) : 1 - nets[net];
    settleGates();
    clockFlops();
    settleGates();
    return outputs.map((output) => nets[output]).join("");
  });
}
