/** Each shape is one instance of a quad, whose four vertices are told apart by their index. */

import { SHADES } from "./layers";

const VIEW = /* glsl */ `#version 300 es
  uniform vec2 centre;
  uniform float scale;
  uniform vec2 viewport;

  vec2 pixel(vec2 point) { return (point - centre) * scale; }
  vec2 corner() { return vec2(gl_VertexID & 1, gl_VertexID >> 1); }
  vec4 clipped(vec2 pixel) { return vec4(pixel * 2.0 / viewport, 0.0, 1.0); }`;

const SHAPE = /* glsl */ `${VIEW}
  uniform float strokeWidth;
  uniform float leastSize;
  uniform vec4 fills[${SHADES}];
  uniform vec4 strokes[${SHADES}];
  in vec4 corners;
  in float shade;
  flat out vec4 fill;
  flat out vec4 stroke;
  flat out vec2 halfSize;
  out vec2 offset;

  /** Half a pixel of margin all round leaves room to smooth the edges. */
  void place(vec2 middle, vec2 along, vec2 size) {
    halfSize = size / 2.0;
    offset = (corner() * 2.0 - 1.0) * (halfSize + 0.5);
    fill = fills[int(shade)];
    stroke = strokes[int(shade)];
    gl_Position = clipped(middle + along * offset.x + vec2(-along.y, along.x) * offset.y);
  }`;

const SHAPE_FRAGMENT = /* glsl */ `#version 300 es
  precision highp float;
  uniform float opacity;
  uniform float strokeWidth;
  flat in vec4 fill;
  flat in vec4 stroke;
  flat in vec2 halfSize;
  in vec2 offset;
  out vec4 colour;

  void main() {
    vec2 depths = halfSize - abs(offset);
    float depth = min(depths.x, depths.y);
    // On a shape of a few pixels, the stroke would hide the fill that is its meaning.
    float room = smoothstep(2.0, 6.0, min(halfSize.x, halfSize.y) * 2.0 / strokeWidth);
    colour = mix(fill, stroke, room * clamp(strokeWidth - depth + 0.5, 0.0, 1.0));
    colour *= opacity * clamp(depth + 0.5, 0.0, 1.0);
  }`;

/** A vertex and a fragment shader for each. Colours are premultiplied. */
export const PROGRAMS = {
  boxes: [
    /* glsl */ `${SHAPE}
    void main() {
      vec2 low = pixel(corners.xy), high = pixel(corners.zw);
      place((low + high) / 2.0, vec2(1.0, 0.0), max(high - low, leastSize));
    }`,
    SHAPE_FRAGMENT,
  ],
  lines: [
    /* glsl */ `${SHAPE}
    void main() {
      vec2 from = pixel(corners.xy), to = pixel(corners.zw);
      float span = distance(from, to);
      place((from + to) / 2.0, (to - from) / span, vec2(span, 0.0) + strokeWidth);
    }`,
    SHAPE_FRAGMENT,
  ],
  image: [
    /* glsl */ `${VIEW}
    uniform vec4 box;
    out vec2 place;
    void main() {
      place = corner();
      gl_Position = clipped(pixel(mix(box.xy, box.zw, place)));
    }`,
    /* glsl */ `#version 300 es
    precision highp float;
    uniform float opacity;
    uniform sampler2D image;
    in vec2 place;
    out vec4 colour;
    void main() { colour = opacity * texture(image, place); }`,
  ],
};
