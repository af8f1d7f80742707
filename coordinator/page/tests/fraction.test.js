// Exact values, with no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { compareFractions, parseFraction } from "../src/fraction.js";

test("values that are one float are still in order", () => {
  const big = 2n ** 60n;
  const ordered = [
    "none",
    `${-big - 1n}`,
    `${-big}`,
    `${big}`,
    `${2n * big + 1n}/2`,
    `${big + 1n}`,
  ];
  assert.deepEqual(
    ordered.toReversed().sort((a, b) => compareFractions(parseFraction(a), parseFraction(b))),
    ordered,
  );
});
