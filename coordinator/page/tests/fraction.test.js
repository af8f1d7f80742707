// Exact values, with no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { compareFractions, decimal, parseFraction } from "../src/fraction.js";

test("a decimal is rounded from the exact fraction", () => {
  for (const [text = "", expected] of [
    ["-7/3", "-2.333333"],
    ["2/3", "0.666667"],
    ["1/300", "0.00333333"],
    ["19999999/20000000", "1.000000"],
    [`${3n * 2n ** 62n + 1n}/3`, "4611686018427387904.333333"],
  ]) {
    const fraction = parseFraction(text);
    assert.equal(fraction && decimal(fraction), expected);
  }
});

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
