/** The many ways in which keyboards and editors spell the same character. */

const INVISIBLE = /[\u200b-\u200d\u2060\ufeff]/g;
const ODD_SPACE = /[^\S\n ]/g;
const PRIME = /[\u2019\u2018\u2032\u00b4\u02bc\uff07`]/g;
const MINUS = /[\u2212\u2013]/g;

/** Drops invisible characters, and makes every space but a line feed plain. */
export function plainSpaces(text: string): string {
  return text.replace(INVISIBLE, "").replace(ODD_SPACE, " ");
}

/** Makes spaces, primes and minus signs plain. */
export function plainMarks(text: string): string {
  return plainSpaces(text).replace(PRIME, "'").replace(MINUS, "-");
}

/** A user's text for a message: quoted, short, and safe on a terminal. */
export function quote(text: string, longest = 40): string {
  const shown = text.length > longest ? `${text.slice(0, longest)}…` : text;
  return `"${shown.replace(/\p{C}/gu, "\ufffd")}"`;
}
