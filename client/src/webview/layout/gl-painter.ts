import { createBufferFromTypedArray, createProgramInfo, createTexture, setUniforms, type ProgramInfo } from "twgl.js";
import type { Box } from "../../../../server/src/lsp/protocol";
import type { Camera } from "../camera";
import type { Colour } from "../colours";
import type { Layer, Painter } from "./layers";
import { PROGRAMS } from "./shaders";
import type { Stretch } from "./shapes";

const [CORNERS, SHADE] = [0, 1];

/** Draws each stretch of shapes with one instanced call. What is uploaded stays on the GPU for as long as it is held. */
export class GlPainter implements Painter {
  readonly budget = 60_000;
  opacity = 1;
  private readonly programs: Record<keyof typeof PROGRAMS, ProgramInfo>;
  private readonly buffers = new WeakMap<ArrayBufferView, WebGLBuffer>();
  private readonly textures = new WeakMap<ImageData, WebGLTexture>();

  constructor(private readonly gl: WebGL2RenderingContext) {
    const compile = (shaders: string[]): ProgramInfo => createProgramInfo(gl, shaders, ["corners", "shade"]);
    this.programs = { boxes: compile(PROGRAMS.boxes), lines: compile(PROGRAMS.lines), image: compile(PROGRAMS.image) };
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    for (const attribute of [CORNERS, SHADE]) gl.vertexAttribDivisor(attribute, 1);
  }

  clear(_: Camera, [red, green, blue]: Colour): void {
    const { gl } = this;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(red / 255, green / 255, blue / 255, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  shapes(
    { shapes, shades, palette, strokePx, leastPx = 1 }: Layer,
    stretches: readonly Stretch[],
    camera: Camera,
  ): void {
    const { gl } = this;
    this.use(shapes.kind, camera, {
      strokeWidth: strokePx * devicePixelRatio,
      leastSize: leastPx > 1 ? leastPx * devicePixelRatio : 1,
      fills: palette.flatMap(({ fill }) => premultiplied(fill)),
      strokes: palette.flatMap(({ stroke }) => premultiplied(stroke)),
    });
    // WebGL2 has no first instance, so the attributes start where the stretch does.
    for (const [start, end] of stretches) {
      this.feed(CORNERS, shapes.corners, 4, start);
      this.feed(SHADE, shades, 1, start);
      gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, end - start);
    }
  }

  image(image: ImageData, { x0, y0, x1, y1 }: Box, camera: Camera): void {
    const { gl, textures } = this;
    const options = { min: gl.LINEAR, mag: gl.NEAREST, wrap: gl.CLAMP_TO_EDGE, premultiplyAlpha: 1, auto: false };
    const texture = textures.get(image) ?? createTexture(gl, { src: image, ...options });
    textures.set(image, texture);
    this.use("image", camera, { box: [x0, y0, x1, y1], image: texture });
    for (const attribute of [CORNERS, SHADE]) gl.disableVertexAttribArray(attribute);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }

  private use(name: keyof typeof PROGRAMS, { centre, scale }: Camera, uniforms: object): void {
    const { gl } = this;
    gl.useProgram(this.programs[name].program);
    const view = {
      centre: [centre.x, centre.y],
      scale: scale * devicePixelRatio,
      viewport: [gl.canvas.width, gl.canvas.height],
    };
    setUniforms(this.programs[name], { ...view, ...uniforms, opacity: this.opacity });
  }

  /** An attribute without values is zero. */
  private feed(attribute: number, values: Float32Array | Uint8Array | undefined, size: number, start: number): void {
    const { gl, buffers } = this;
    if (!values) {
      gl.disableVertexAttribArray(attribute);
      return;
    }
    const buffer = buffers.get(values) ?? createBufferFromTypedArray(gl, values);
    buffers.set(values, buffer);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.enableVertexAttribArray(attribute);
    const type = values instanceof Float32Array ? gl.FLOAT : gl.UNSIGNED_BYTE;
    gl.vertexAttribPointer(attribute, size, type, false, 0, start * size * values.BYTES_PER_ELEMENT);
  }
}

function premultiplied([red, green, blue, alpha]: Colour): number[] {
  return [red, green, blue, 255].map((channel) => (channel / 255) * (alpha / 255));
}
