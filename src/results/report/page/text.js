// Numbers and words, written one way throughout the page.

const GROUPED = new Intl.NumberFormat("en-US");

/** @param {number | string} value A number, or the digits of a whole one. */
export function grouped(value) {
  return GROUPED.format(typeof value === "string" ? BigInt(value) : value);
}

/** @param {number} distance */
export function km(distance) {
  return `${grouped(distance)}\u00a0km`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} word */
export function capitalized(word) {
  return word[0].toUpperCase() + word.slice(1);
}

/**
 * A share that is not zero never reads as zero.
 * @param {number} share
 * @param {number} digits
 */
export function percent(share, digits = 0) {
  const least = 10 ** -digits;
  if (share > 0 && 100 * share < least / 2) return `<${least.toFixed(digits)}%`;
  return `${(100 * share).toFixed(digits)}%`;
}

/**
 * For a search that ignores case and accents.
 * @param {string} text
 */
export function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/**
 * @param {string} name
 * @param {number} most
 */
export function shortened(name, most) {
  return name.length > most ? `${[...name].slice(0, most - 1).join("")}…` : name;
}
