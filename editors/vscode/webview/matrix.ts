// A phrase's features, as an attribute-value matrix.
import type { Matrix, Phrase } from "../src/protocol.ts";
import { element } from "./dom.ts";

/** Matrices inside each other. */
const MAX_DEPTH = 12;

function drawn({ tag, name, rows }: Matrix, depth: number): HTMLElement {
  const parts: HTMLElement[] = [];
  if (tag !== undefined) {
    parts.push(element("span", "tag", String(tag)));
  }
  if (name !== undefined) {
    parts.push(element("bdi", "name", name));
  }
  if (rows.length > 0 && depth === MAX_DEPTH) {
    parts.push(element("div", "rows", "…"));
  } else if (rows.length > 0 || parts.length === 0) {
    const cells = rows.flatMap(({ feature, value }) => [
      element("bdi", "feature", feature),
      typeof value === "string" ? element("bdi", "value", value) : drawn(value, depth + 1),
    ]);
    parts.push(element("div", "rows", cells));
  }
  return element("div", "matrix", parts);
}

export function matrixView({ label, features }: Phrase): HTMLElement[] {
  return [
    element("bdi", "phrase-name", label),
    features ? drawn(features, 0) : element("span", "quiet", "has no features."),
  ];
}
