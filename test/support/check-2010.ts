/** Judges a solution to the contest of 2010 from the two texts, by the contest's rules and with none of the product's code. */

const sectionOf = (text: string, name: string) =>
  new RegExp(String.raw`^\[${name}\]([^]*?)^\[END ${name}\]`, "m")
    .exec(text)![1]
    .split("\n")
    .map((line) => line.split(/[\s(),]+/).filter(Boolean))
    .filter(({ length }) => length > 0);

export function check2010(input: string, output: string): { faults: string[]; powerRatio: number; wireRatio: number } {
  const setting = (key: string) => new RegExp(`${key} (.*)`).exec(input)![1].split("x").map(Number);
  const [chip, grid, bin, [mostArea]] = ["CHIP_SIZE", "GRID_SIZE", "BIN_SIZE", "DENSITY_CONSTRAINT"].map(setting);
  const properties = input.matchAll(/\[FLIP_FLOP (\w+)\]\s+BIT_NUMBER (\d+)\s+POWER_CONSUMPTION (\d+)\s+AREA (\d+)/g);
  const types = new Map(
    Array.from(properties, ([, name, bits, power, area]) => [name, { bits: +bits, power: +power, area: +area }]),
  );
  const pins = new Map(sectionOf(input, "PIN_LIST").map(([kind, name, x, y]) => [name, { kind, at: [+x, +y] }]));
  const [before, after] = [input, output].map((text) => {
    const list = sectionOf(text, "FLIP_FLOP_LIST").map(([type, name, x, y]) => ({
      ...types.get(type)!,
      name,
      at: [+x, +y],
    }));
    const flops = new Map(list.map((flop) => [flop.name, flop]));
    const nets = sectionOf(text, "NET_LIST").map(([pin, flop, slack]) => {
      const [from, to] = [pins.get(pin)!.at, flops.get(flop)!.at];
      return { pin, flop, slack: +slack, length: Math.abs(from[0] - to[0]) + Math.abs(from[1] - to[1]) };
    });
    return {
      list,
      flops,
      nets,
      power: list.reduce((sum, { power }) => sum + power, 0),
      wire: nets.reduce((sum, { length }) => sum + length, 0),
    };
  });

  const faults: string[] = [];
  const tally = (counts: Map<string, number>, key: string, amount = 1) =>
    counts.set(key, (counts.get(key) ?? 0) + amount).get(key)!;
  const [points, areas, ends] = [new Map<string, number>(), new Map<string, number>(), new Map<string, number>()];
  const binOf = (at: number[]) => at.map((value, axis) => Math.floor(value / bin[axis])).join();
  for (const { at } of pins.values()) tally(points, at.join());
  for (const [, x, y, area] of sectionOf(input, "BLOCK_LIST")) tally(areas, binOf([+x, +y]), +area);
  for (const { name, at, area } of after.list) {
    if (at.some((value, axis) => value < 0 || value > chip[axis] || value % grid[axis] !== 0))
      faults.push(`${name} is off the grid`);
    if (tally(points, at.join()) > 1) faults.push(`${name} is on a pin or another flop`);
    if (tally(areas, binOf(at), area) > mostArea) faults.push(`${name} overfills its bin`);
  }
  if (after.flops.size < after.list.length) faults.push("two flops have one name");
  const old = new Map(before.nets.map((net) => [net.pin, net]));
  for (const { pin, flop, slack, length } of after.nets) {
    const was = old.get(pin);
    if (!old.delete(pin) || slack !== was!.slack + was!.length - length || slack < 0)
      faults.push(`${pin} has a wrong slack`);
    if (tally(ends, `${flop} ${pins.get(pin)!.kind}`) > after.flops.get(flop)!.bits)
      faults.push(`${flop} has too many pins`);
  }
  for (const pin of old.keys()) faults.push(`${pin} has no flop`);
  return { faults, powerRatio: after.power / before.power, wireRatio: after.wire / before.wire };
}
