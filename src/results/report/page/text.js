// Numbers and words, written one way throughout the page.

const GROUPED = new Intl.NumberFormat("en-US");

/** @param {number | string} value A number, or the digits of a whole one. */
export function grouped(value) {
  return GROUPED.format(typeof value === "string" ? BigInt(value) : value);
}

let hasCents = false;

/**
 * Every sum on the page shows cents if any of these has some.
 * @param {number[]} amounts
 */
export function chooseMoneyFormat(amounts) {
  hasCents = amounts.some((amount) => Math.round(100 * amount) % 100 !== 0);
}

const WITH_CENTS = new Intl.NumberFormat("en-US", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
});

/** @param {number | string} amount A number, or the digits of a whole one. */
export function money(amount) {
  if (typeof amount === "string") return grouped(amount);
  return hasCents ? WITH_CENTS.format(amount) : grouped(Math.round(amount));
}

/**
 * Their sum, exactly.
 * @param {number | string} a A number, or the digits of a whole one.
 * @param {number | string} b
 */
export function plus(a, b) {
  return typeof a === "string" ? `${BigInt(a) + BigInt(b)}` : a + Number(b);
}

/**
 * The price of one unit, which may be finer than a cent.
 * @param {number} price
 */
export function unitPrice(price) {
  const isFiner = Math.abs(100 * price - Math.round(100 * price)) > 1e-6;
  return isFiner ? price.toLocaleString("en-US", { maximumFractionDigits: 8 }) : money(price);
}

/**
 * With its sign.
 * @param {number} change
 * @param {(size: number) => string} format
 */
export function signed(change, format = grouped) {
  return `${change < 0 ? "−" : "+"}${format(Math.abs(change))}`;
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
 * @param {string} name
 * @param {number} most
 */
export function shortened(name, most) {
  return name.length > most ? `${[...name].slice(0, most - 1).join("")}…` : name;
}
