/** Judges a solution to the contest of 2010 from the two texts, by the contest's rules and with none of the product's code. */

interface Point {
  x: number;
  y: number;
}

/** Line by line, since a case may have millions. */
function* sectionOf(text: string, name: string): Generator<string[]> {
  const end = text.indexOf(`\n[END ${name}]`);
  for (let at = text.indexOf("\n", text.indexOf(`[${name}]`)); at < end;) {
    const words = text.slice(at, (at = text.indexOf("\n", at + 1))).match(/[^\s(),]+/g);
    if (words) yield words;
  }
}

export function check2010(input: string, output: string): { faults: string[]; powerRatio: number; wireRatio: number } {
  const setting = (key: string) => new RegExp(`${key} (.*)`).exec(input)![1].split("x").map(Number);
  const [chip, grid, bin, [mostArea]] = ["CHIP_SIZE", "GRID_SIZE", "BIN_SIZE", "DENSITY_CONSTRAINT"].map(setting);
  const properties = input.matchAll(/\[FLIP_FLOP (\w+)\]\s+BIT_NUMBER (\d+)\s+POWER_CONSUMPTION (\d+)\s+AREA (\d+)/g);
  const types = new Map(
    Array.from(properties, ([, name, bits, power, area]) => [name, { bits: +bits, power: +power, area: +area }]),
  );
  const pins = new Map<string, Point & { isInput: boolean; longest?: number }>();
  for (const [kind, name, x, y] of sectionOf(input, "PIN_LIST"))
    pins.set(name, { isInput: kind === "INPUT", x: +x, y: +y, longest: undefined });

  const faults: string[] = [];
  const read = (text: string) => {
    const flops = new Map<string, Point & { bits: number; area: number; inputs: number; outputs: number }>();
    let [power, wire] = [0, 0];
    for (const [typeName, name, x, y] of sectionOf(text, "FLIP_FLOP_LIST")) {
      const type = types.get(typeName)!;
      if (flops.has(name)) faults.push("two flops have one name");
      flops.set(name, { bits: type.bits, area: type.area, x: +x, y: +y, inputs: 0, outputs: 0 });
      power += type.power;
    }
    return {
      flops,
      /** Shows each net to a judge, and returns the totals. */
      measure(judge: (pinName: string, flopName: string, slack: number, length: number) => void) {
        for (const [pinName, flopName, slack] of sectionOf(text, "NET_LIST")) {
          const [pin, flop] = [pins.get(pinName)!, flops.get(flopName)!];
          const length = Math.abs(pin.x - flop.x) + Math.abs(pin.y - flop.y);
          wire += length;
          judge(pinName, flopName, +slack, length);
        }
        return { power, wire };
      },
    };
  };
  const before = read(input).measure((pin, _, slack, length) => (pins.get(pin)!.longest = slack + length));
  const { flops, measure } = read(output);

  const [points, areas] = [new Set<number>(), new Map<string, number>()];
  const keyOf = ({ x, y }: Point) => x * (chip[1] + 1) + y;
  const fill = ({ x, y }: Point, area: number) => {
    const key = `${Math.floor(x / bin[0])} ${Math.floor(y / bin[1])}`;
    return areas.set(key, (areas.get(key) ?? 0) + area).get(key)!;
  };
  for (const pin of pins.values()) points.add(keyOf(pin));
  for (const [, x, y, area] of sectionOf(input, "BLOCK_LIST")) fill({ x: +x, y: +y }, +area);
  for (const [name, flop] of flops) {
    if ([flop.x, flop.y].some((value, axis) => value < 0 || value > chip[axis] || value % grid[axis] !== 0))
      faults.push(`${name} is off the grid`);
    if (points.has(keyOf(flop))) faults.push(`${name} is on a pin or another flop`);
    points.add(keyOf(flop));
    if (fill(flop, flop.area) > mostArea) faults.push(`${name} overfills its bin`);
  }
  const after = measure((pinName, flopName, slack, length) => {
    const [pin, flop] = [pins.get(pinName)!, flops.get(flopName)!];
    if (slack + length !== pin.longest || slack < 0) faults.push(`${pinName} has a wrong slack`);
    pin.longest = undefined;
    if (++flop[pin.isInput ? "inputs" : "outputs"] > flop.bits) faults.push(`${flopName} has too many pins`);
  });
  for (const [name, { longest }] of pins) if (longest !== undefined) faults.push(`${name} has no flop`);
  return { faults, powerRatio: after.power / before.power, wireRatio: after.wire / before.wire };
}
