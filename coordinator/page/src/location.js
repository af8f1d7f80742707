// The page's own address, `/?token=TOKEN#ID&by=FIELDS`. It holds all that a reload or a shared link
// must bring back.

const BY = "&by=";

/** A coordinator that was started with `--http-open` needs none. */
export const token = new URLSearchParams(location.search).get("token");

/**
 * Mail and chat programs encode signs such as the comma. A `%` that was typed stays as it is.
 * @param {string} text
 */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** With no job, the page follows the current one. With no breakdown, it shows what was asked. */
export function readLocation() {
  const [job, by] = decode(location.hash.slice(1)).split(BY);
  return { job: job || null, by: by || null };
}

/** @param {string} text */
const encode = (text) => encodeURIComponent(text).replaceAll("%2C", ",");

/**
 * @param {string} job Its ID.
 * @param {string} by
 */
export const linkTo = (job, by = "") => `#${encode(job)}${by && BY + encode(by)}`;
