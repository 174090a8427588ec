import { expect, test } from "vitest";
import { emptyTechnology } from "../../server/src/design/technology";
import { readDef } from "../../server/src/formats/def/reader";
import { WiringReader } from "../../server/src/formats/def/wiring";
import { readLef } from "../../server/src/formats/lef/reader";
import { inputOf, messages } from "./samples";

const LEF = `LAYER m1 TYPE ROUTING ; WIDTH 0.02 ; END m1
LAYER cut TYPE CUT ; END cut
LAYER m2 TYPE ROUTING ; WIDTH 0.04 ; END m2
LAYER m3 TYPE ROUTING ; WIDTH 0.1 ; END m3
VIA v12 DEFAULT LAYER cut ; RECT -1 -1 1 1 ; LAYER m1 ; RECT -1 -1 1 1 ; LAYER m2 ; RECT -1 -1 1 1 ; END v12`;

function read(sections: string) {
  const [input, technology] = [inputOf(`UNITS DISTANCE MICRONS 1000 ;\n${sections}\nEND DESIGN`), emptyTechnology()];
  readLef(inputOf(LEF), technology);
  const def = readDef(input);
  expect(messages(input)).toEqual([]);
  return { def, reader: new WiringReader(def, technology) };
}

/** Each as "layer x0 y0 x1 y1". */
const shapesOf = (reader: WiringReader, net: number) =>
  reader.read(net).map(({ layer, box }) => [layer, box.x0, box.y0, box.x1, box.y1].join(" "));

test.each([
  ["a path that turns", "+ ROUTED m1 ( 0 0 ) ( 100 * ) ( * 50 7 )", ["m1 -10 -10 110 10", "m1 90 -10 110 60"]],
  ["a new layer", "+ FIXED m1 ( 0 0 ) v12 NEW m2 TAPER ( 0 0 ) ( * -80 ) + USE CLOCK", ["m2 -20 -100 20 20"]],
  ["a path through a via of LEF", "+ ROUTED m1 ( 0 0 ) MASK 2 v12 N ( * 80 )", ["m2 -20 -20 20 100"]],
  ["a path through a via of DEF", "+ ROUTED m2 ( 0 0 ) v23 ( 80 * )", ["m3 -50 -50 130 50"]],
  ["a patch", "+ ROUTED m1 ( 100 200 ) RECT ( -5 0 5 30 )", ["m1 95 200 105 230"]],
  ["a virtual step", "+ ROUTED m1 ( 0 0 ) VIRTUAL ( 50 50 ) ( 70 * )", ["m1 40 40 80 60"]],
  ["a slanting wire", "+ ROUTED m1 ( 0 0 ) ( 30 30 )", []],
  ["a virtual pin", "+ VPIN p LAYER m1 ( 0 0 ) ( 9 0 )", []],
])("%s", (_, wiring, shapes) => {
  const vias = "VIAS 1 ; - v23 + VIARULE r + CUTSIZE 1 1 + LAYERS m2 cut m3 ; END VIAS";
  const { reader } = read(`${vias} NETS 1 ; - n ( PIN 1 ) ( PIN 2 ) ${wiring} ; END NETS`);
  expect(shapesOf(reader, 0)).toEqual(shapes);
});

test("a special wire has its own width and ends flush, and nets can be read in any order", () => {
  const { reader } = read(`SPECIALNETS 2 ;
    - VDD ( * VDD ) + ROUTED m1 60 + SHAPE FOLLOWPIN ( 0 100 ) ( 900 * ) NEW m2 0 + SHAPE STRIPE ( 5 5 ) v12 + USE POWER ;
    - VSS + SHIELD clk m3 200 ( 500 0 ) ( * 700 ) + RECT m2 + MASK 1 ( 1 2 ) ( 3 4 );
    END SPECIALNETS`);
  expect(shapesOf(reader, 1)).toEqual(["m3 400 0 600 700", "m2 1 2 3 4"]);
  expect(shapesOf(reader, 0)).toEqual(["m1 0 70 900 130"]);
});

test("every blockage is kept, with its kind", () => {
  const { def } = read(`BLOCKAGES 3 ;
    - PLACEMENT + PARTIAL 40 RECT ( 0 0 ) ( 1 1 ) ;
    - LAYER m2 + SPACING 5 RECT ( 2 2 ) ( 3 3 ) ;
    - LAYER m1 POLYGON ( 0 0 ) ( 10 * ) ( * 20 ) ( 0 * ) ;
    END BLOCKAGES`);
  expect(def.blockages).toEqual([
    { box: { x0: 0, y0: 0, x1: 1, y1: 1 }, layer: undefined, isSoft: true },
    { box: { x0: 2, y0: 2, x1: 3, y1: 3 }, layer: "m2", isSoft: false },
    { box: { x0: 0, y0: 0, x1: 10, y1: 20 }, layer: "m1", isSoft: false },
  ]);
});
