import { NONE } from "../../base/columns";
import type { LinkedVerilog } from "./link";
import type { Module } from "./module";

/** By scope: whether a wire can be led from it to the top through new ports. */
export function scopesTakingPorts({ scopes }: LinkedVerilog): boolean[] {
  const takesPorts: boolean[] = [];
  for (const { module, parent, statement } of scopes) {
    if (parent === NONE) {
      takesPorts.push(true);
      continue;
    }
    const { arrays, locks, connectedByName } = scopes[parent].module;
    const isPlainUse = !arrays.has(statement) && !locks.has(statement) && !connectedByName.has(statement);
    takesPorts.push(takesPorts[parent] && isPlainUse && !module.lock && hasPlainHeader(module));
  }
  return takesPorts;
}

/** A macro may hide whether the header declares its ports, and where it ends. */
function hasPlainHeader({ source, nameEnd, anchors }: Module): boolean {
  return !/`(?!(ifn?def|else|elsif|endif)\b)/.test(source.text(nameEnd, anchors.values[0]));
}
