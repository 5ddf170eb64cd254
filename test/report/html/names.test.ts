import { expect, test } from "vitest";
import { clipped } from "../../../src/report/html/markup.js";
import { shortened, textWidth, withoutSharedEnds } from "../../../src/report/html/names.js";

test("names that differ in one letter, wherever it is, stay distinct and short", () => {
  for (const letter of ["a", "仓", "😀", "é".normalize("NFD")]) {
    const names = Array.from({ length: 60 }, (_, at) => `${letter.repeat(at)}z${letter.repeat(60 - at)}`);
    const short = shortened([...names, letter.repeat(70), letter.repeat(71)], 12);
    expect(new Set(short).size).toBe(62);
    expect(Math.max(...short.map(textWidth))).toBeLessThan(15);
    expect(short.join(" ")).not.toMatch(/\p{Cs}|…\p{M}/u);
  }
});

test("a long name keeps both its ends, and a short one all", () => {
  expect(shortened(["warehouse_in_the_northern_region_17", "x[3]"], 12)).toEqual([
    expect.stringMatching(/^wareh.*….*_17$/),
    "x[3]",
  ]);
});

test("the words that all names share go, and numbers stay whole", () => {
  expect(withoutSharedEnds(["northern depot 112 of the firm", "northern depot 12 of the firm"])).toEqual([
    "…112…",
    "…12…",
  ]);
  expect(withoutSharedEnds(["harbour store", "harbour store east"])).toEqual(["…store", "…store east"]);
  expect(withoutSharedEnds(["华东地区甲号物流中心", "华东地区乙号物流中心"])).toEqual(["…甲…", "…乙…"]);
  expect(withoutSharedEnds(["eastern harbour", "western depot"])).toEqual(["eastern harbour", "western depot"]);
});

test("a list that is too long ends after a whole name", () => {
  expect(clipped("x[100], x[200], x[300], x[400]", 20)).toBe("x[100], x[200], …");
});
