// The map of the work: one cell for each multiplicity m and Frobenius number F.

/** @import { Picture } from "./chart.js" */
/** @import { ClassMap, ClassStatus, Snapshot } from "./snapshot.js" */
import { Keeper, address, readJson } from "./api.js";
import { axisOfValues } from "./axis.js";
import { Chart } from "./chart.js";
import { reveal } from "./dom.js";
import { percent, rounded } from "./format.js";

/** A class with this many powers of ten less work than the heaviest has the palest shade. */
const DECADES = 3;

const chart = new Chart("classes");
/** @type {Keeper<ClassMap>} */
const maps = new Keeper(readJson);
/** @type {ClassMap | null} */
let shown = null;

/** @param {ClassStatus} status */
const partDone = ({ total, done }) => (total > 0 ? done / total : 1);

/** @param {ClassStatus} status */
function describe(status) {
  const size = status.total < 1e-6 ? "under 0.0001" : rounded(100 * status.total);
  return `m = ${status.multiplicity}, F = ${status.frobenius}: ${percent(partDone(status))} done, ${size}% of the job.`;
}

/**
 * @param {ClassMap} map
 * @returns {Picture}
 */
function pictureOf({ meaning, classes }) {
  const m = axisOfValues(
    "m",
    classes.map((status) => `${status.multiplicity}`),
  );
  const f = axisOfValues(
    "F",
    classes.map((status) => `${status.frobenius}`),
  );
  // The longer side of the chart goes to the axis with more to show.
  const isUpright = f.size >= m.size;
  const heaviest = classes.reduce((most, { total }) => Math.max(most, total), 0);
  const cells = classes.map((status) => {
    const places = { x: f.placeOf(`${status.frobenius}`), y: m.placeOf(`${status.multiplicity}`) };
    return {
      ...(isUpright ? places : { x: places.y, y: places.x }),
      strength: 1 + Math.log10(status.total / heaviest) / DECADES,
      height: 1,
      done: partDone(status),
      describe: () => describe(status),
    };
  });
  const legend =
    `A cell is the work on ${meaning}. Blue is done and amber is open; the stronger the colour, ` +
    "the more work. Where there is no cell, none is needed.";
  return { across: isUpright ? f : m, up: isUpright ? m : f, cells, legend };
}

/** @param {Snapshot} snapshot */
export function showClasses(snapshot) {
  const map = maps.get(address("classes", { job: snapshot.progress.id }), snapshot).value;
  // The tasks of some jobs have no such classes.
  const isWorthShowing = map !== null && map.classes.length > 1;
  reveal("classes-section", isWorthShowing);
  if (isWorthShowing && map !== shown) chart.show(pictureOf(map));
  shown = map;
}
